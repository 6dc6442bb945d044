/** Opening, saving and exporting clips, and the way in for a video's frames. */
import { cp, open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isClipEdited, isFitted } from "../../../core/clip/editing/project.ts";
import { clipFormatFor } from "../../../core/formats/clip/formats.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { InputError } from "../../../core/input-error.ts";
import { pointSet } from "../../../core/points.ts";
import type { Control } from "../../../core/progress.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { demoPaths, DEMOS } from "../../demos.ts";
import { copyProject, keptFramesOf } from "../../storage/clips/clip-drafts.ts";
import { type ClipExport, exportClipTo } from "../../storage/clips/export-clip.ts";
import { type Admits, areNumbered, listFrames } from "../../storage/clips/frames.ts";
import { clipProjectAt } from "../../storage/clips/manifest-name.ts";
import { relinkFrames, startClip } from "../../storage/clips/start-clip.ts";
import { writeAtomically } from "../../storage/files/atomic-write.ts";
import { makeFolder, reading, writing } from "../../storage/files/disk.ts";
import { childrenOf, isVideoFile } from "../../storage/files/file-kind.ts";
import { checkFileName, safeFileName } from "../../storage/files/names.ts";
import { MATCH_DIMENSION, pairOf } from "../../storage/pair.ts";
import type { Calls, ChosenFile, ClipNews, Exported, OpenedClip } from "../contract.ts";
import { NOTHING, offer, reported } from "./exports.ts";
import type { Grant, PathGrant } from "./grants.ts";
import type { OpenClip } from "./open-clips.ts";
import type { Workspace } from "./workspace.ts";

/** Whether this opens as a clip, without a question. */
export async function isClip({ clipDrafts }: Workspace, grant: Grant): Promise<boolean> {
  if (grant.kind === "demo") return DEMOS.some(({ id, frames }) => id === grant.name && frames);
  if (grant.kind === "draft") return clipDrafts.holds(grant.path);
  return "path" in grant && (await clipProjectAt(grant.path)) !== null;
}

/** How many frames a folder has, if it holds numbered photos and no work on pairs; else 0. */
export async function countFrames(workspace: Workspace, grant: PathGrant): Promise<number> {
  const { path: folder, admits } = await folderFor(workspace, grant);
  if ((await childrenOf(folder)).some(({ kind }) => kind === "project")) return 0;
  const names = (await listFrames(folder, admits)).map(({ name }) => name);
  return areNumbered(names) ? names.length : 0;
}

/** The id outlasts a restart of the host. */
export async function clipOf(workspace: Workspace, id: string): Promise<OpenClip> {
  const { clips, folders, grants, picker } = workspace;
  const grant = grants.has(id) ? grants.get(id, "named", "listed") : await folders.grantOf(id);
  return clips.at(await picker.pathOf(grant));
}

export async function clipNews(
  workspace: Workspace,
  { clip: id, since, move }: Calls["clipNews"]["input"],
): Promise<ClipNews> {
  const clip = await clipOf(workspace, id);
  if (move?.kind === "edit") await clip.edit(move.edit);
  if (move?.kind === "travel") await clip.travel(move.steps);
  if (move?.kind === "stop") await clip.stopCarrying();
  return clip.news(since);
}

export async function clipFrame(
  workspace: Workspace,
  { clip, index }: Calls["clipFrame"]["input"],
): Promise<Calls["clipFrame"]["output"]> {
  const { project } = await clipOf(workspace, clip);
  const state = project.clip.frames.at(index);
  if (!state) throw new InputError(`Frame ${index + 1} is not fitted yet.`);
  return { state, contents: await project.data.contentsOf(state, project.referenceTo(index)) };
}

/** `file` is a project, a draft, a demo or a folder of frames. `frames` says where lost frames are now. */
export async function openClip(
  workspace: Workspace,
  input: { file: string; frames?: string; frameRate?: number },
  control: Control,
): Promise<OpenedClip | { readonly lostFrames: string }> {
  const { clipDrafts, clips, folders, grants, lanes, pairs, recent } = workspace;
  lanes.endWarmUp();
  const grant = await projectFor(workspace, input, control);
  const clip = await clips.at(grant.path, true);
  const { project } = clip;
  await project.findFrames();
  if (input.frames !== undefined) {
    const { path, admits } = await folderFor(
      workspace,
      grants.get(input.frames, "named", "listed"),
    );
    await relinkFrames(lanes.files.run, project, path, { ...control, admits });
  } else if (project.frameFolder === null) {
    return { lostFrames: project.lostFrames() };
  } else if (!isFitted(project.clip)) {
    // The frame at which the fit stopped may have been mended or removed.
    const { admits } = await folderFor(workspace, grant);
    await relinkFrames(lanes.files.run, project, project.frameFolder, { ...control, admits });
  }
  clips.showFrames(project);
  clip.writeMasks();
  void project.sweep();

  const isDraft = clipDrafts.holds(grant.path);
  if (!isDraft) await recent.add(grant.path);
  const file = await grants.addPath(grant.kind, grant.path, "folder");
  await folders.grantOf(file.id);
  const blank = blankDocument(pointSet(new Float64Array(), MATCH_DIMENSION), "fundamental");
  const pair = await pairs.add(pairOf(file.name, blank), {});
  const { files, size, frameRate } = project.clip;
  const saveState = isDraft ? pair.saveState : ({ kind: "saved", file } as const);
  return { id: file.id, pair: { ...pair, saveState }, files, size, frameRate, news: clip.news(0) };
}

async function folderFor(
  { picker }: Workspace,
  grant: PathGrant,
): Promise<{ path: string; admits?: Admits }> {
  const admits: Admits = (child) => picker.admits(child);
  return { path: await picker.pathOf(grant), ...(grant.kind === "listed" && { admits }) };
}

async function projectFor(
  workspace: Workspace,
  { file, frameRate }: { file: string; frameRate?: number },
  control: Control,
): Promise<PathGrant> {
  const { builtFolder, clipDrafts, grants, lanes, recent } = workspace;
  const grant = grants.get(file, "named", "listed", "draft", "demo");
  const start = async (project: string, frames: string, admits?: Admits): Promise<PathGrant> => {
    const { seed } = DEFAULT_FIT_SETTINGS;
    await startClip(lanes.files.run, { ...control, project, frames, admits, seed, frameRate });
    return { kind: "named", path: project };
  };

  if (grant.kind === "demo") {
    const demo = DEMOS.find(({ id, frames }) => id === grant.name && frames);
    if (!demo) throw new InputError("That demo is not a clip.");
    const earlier = await clipDrafts.ofDemo(demo.title);
    if (earlier) return { kind: "named", path: earlier };
    // With copies of its frames, a project never points into the app.
    const project = await clipDrafts.create(demo.title, true);
    const frames = keptFramesOf(project);
    await writing(frames, () =>
      cp(demoPaths(builtFolder, demo.id).frames, frames, { recursive: true }),
    );
    return start(project, frames);
  }
  if (grant.kind === "draft") {
    const path = clipDraftAt(workspace, file);
    return (await clipProjectAt(path)) ? { kind: "named", path } : start(path, keptFramesOf(path));
  }

  const { path, admits } = await folderFor(workspace, grant);
  const own = await clipProjectAt(path);
  if (own) return { kind: grant.kind, path: own };
  await recent.add(path);
  const [earlier] = await clipDrafts.ofFrames(path);
  const anew = async (): Promise<PathGrant> => {
    const name = /^(frames|images|imgs?|rgb)$/i.test(basename(path)) ? basename(dirname(path)) : "";
    const project = await clipDrafts.create(name || basename(path));
    return start(project, path, admits).catch(async (error: unknown) => {
      await clipDrafts.discard(project);
      throw error;
    });
  };
  if (!earlier) return anew();
  // If the frames are no longer those that were corrected, that draft stays as it is.
  return start(earlier.folder, path, admits).catch((error: unknown) => {
    if (error instanceof InputError && isClipEdited(earlier.clip)) return anew();
    throw error;
  });
}

function clipDraftAt({ clipDrafts, grants }: Workspace, id: string): string {
  const { path } = grants.get(id, "draft");
  if (!clipDrafts.holds(path)) throw new InputError("That draft is not a clip.");
  return path;
}

/** Keeps a frame that the page has decoded from a video, in a draft that is not opened yet. */
export async function addFrame(
  workspace: Workspace,
  id: string,
  name: string,
  bytes: Uint8Array,
): Promise<void> {
  const draft = clipDraftAt(workspace, id);
  checkFileName(name, "file");
  if (await clipProjectAt(draft)) throw new InputError("That clip has all its frames.");
  await makeFolder(keptFramesOf(draft));
  await writeAtomically(join(keptFramesOf(draft), name), bytes);
}

/** A part of a video, for the page to decode. `size` is the whole file's. */
export async function readVideo(
  { grants, picker }: Workspace,
  id: string,
  { start, end }: { start: number; end: number },
): Promise<{ bytes: Uint8Array; size: number }> {
  const path = await picker.pathOf(grants.get(id, "named", "listed"));
  if (!(await isVideoFile(path))) throw new InputError(`${path} is not a video.`);
  return reading(path, async () => {
    const file = await open(path);
    try {
      const { size } = await file.stat();
      const buffer = new Uint8Array(Math.max(Math.min(end, size) - start, 0));
      const { bytesRead } = await file.read(buffer, 0, buffer.length, start);
      return { bytes: buffer.subarray(0, bytesRead), size };
    } finally {
      await file.close();
    }
  });
}

/** Copies the project to a new folder, which stands for it from then on. A draft then goes. */
export async function saveClipAs(
  workspace: Workspace,
  input: { clip: string; target: string },
  control: Control,
): Promise<ChosenFile> {
  const { clipDrafts, clips, folders, grants, recent } = workspace;
  const { path } = grants.get(input.target, "target");
  if (clipDrafts.holds(path))
    throw new InputError(`${path} is among the drafts. Choose another place.`);
  const clip = await clipOf(workspace, input.clip);
  await clip.idle();
  const { project } = clip;
  const copied = project.clip;
  await copyProject(project, path, control);
  // Another window may have gone on with it.
  if (clipDrafts.holds(project.folder) && project.clip === copied)
    await discardClip(workspace, project.folder);
  (await clips.at(path, true)).writeMasks();
  await recent.add(path);
  const file = await grants.addPath("named", path, "folder");
  await folders.grantOf(file.id);
  return file;
}

export async function discardClip({ clipDrafts, clips }: Workspace, path: string): Promise<void> {
  await clips.forget(path);
  await clipDrafts.discard(path);
}

/** Without a `target`, it is offered as a download. */
export async function exportClip(
  workspace: Workspace,
  {
    clip: id,
    target,
    ...output
  }: ClipExport & { clip: string; target?: string; overwrite?: boolean },
  control: Control,
): Promise<Exported> {
  const { grants, lanes } = workspace;
  const { project } = await clipOf(workspace, id);
  await project.refresh();
  const { ending, name: format } = clipFormatFor("", output.format);
  if (target !== undefined) {
    const { path } = grants.get(target, "target");
    return reported(
      exportClipTo(lanes.files.run, project, { ...output, path }, control),
      dirname(path),
    );
  }
  const name = safeFileName(basename(project.folder)) + (ending ?? `-${format}.zip`);
  const input = { ...output, project: project.folder, clip: project.clip, name };
  const files = await lanes.files.run("renderClipExport", input, control);
  return {
    ...NOTHING,
    names: files.map((file) => file.name),
    download: offer(workspace, stemOf(name), files),
  };
}
