import { basename, dirname } from "node:path";
import type { PairDocument, PhotoReference } from "../../../core/project/document.ts";
import { isEdited, type Project, reverted } from "../../../core/project/history.ts";
import { explainCoordinateMismatch } from "../../../core/formats/coordinate-range.ts";
import type { Choice, ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { pointsToRows } from "../../../core/points.ts";
import type { Calls, Opened } from "../contract.ts";
import type { StoredDraft } from "../../storage/drafts.ts";
import {
  isFile,
  readSource,
  type Source,
  sourceAt,
  sourceOf,
  statOrNull,
} from "../../storage/files/disk.ts";
import { isVideoFile } from "../../storage/files/file-kind.ts";
import { isInside, safeFileName } from "../../storage/files/names.ts";
import { type FoundPair, noPairsIn } from "../../storage/folders/folder-scanner.ts";
import { loadOnePair, loadPair, type PairFiles, sortFiles } from "../../storage/load-pair.ts";
import { forBoth, type LoadedPair, type Photo } from "../../storage/pair.ts";
import { describeBackup } from "../../storage/overwrite.ts";
import { ProjectFile } from "../../storage/project-file.ts";
import { countFrames, isClip } from "./clips.ts";
import { listFolder, loadEntry, recordReadOptions } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

export async function open(
  workspace: Workspace,
  { files: ids, options }: Calls["open"]["input"],
): Promise<Opened> {
  const { grants, lanes, recent } = workspace;
  lanes.endWarmUp();
  if (ids.length === 1) {
    const grant = grants.get(
      ids[0],
      "named",
      "listed",
      "upload",
      "draft",
      "entry",
      "demo",
      "photos",
    );
    if (await isClip(workspace, grant)) return { kind: "clip" };
    if (grant.kind === "photos") return openFiles(workspace, [...grant.files], options);
    if (grant.kind === "demo") return openDemo(workspace, grant.name);
    if (grant.kind === "draft") return openDraft(workspace, grant.path);
    if (grant.kind === "entry") return openEntry(workspace, grant.pair, options);
    if (grant.kind !== "upload" && (await isVideoFile(grant.path))) {
      await recent.add(grant.path);
      return { kind: "video", file: await grants.addPath(grant.kind, grant.path) };
    }
    if (grant.kind !== "upload" && (await statOrNull(grant.path))?.isDirectory()) {
      const folder = await listFolder(workspace, ids[0]);
      const frames = await countFrames(workspace, grant);
      if (folder.entries.length + folder.failed.length === 0) {
        if (frames > 0) return { kind: "clip" };
        throw noPairsIn(folder.title, folder.warnings);
      }
      await recent.add(grant.path);
      return { kind: "folder", folder, frames };
    }
  }
  return openFiles(workspace, ids, options);
}

export async function addPhoto(workspace: Workspace, id: string): Promise<PhotoReference> {
  const source = await sourceFor(workspace, id);
  const photo = await workspace.lanes.files.run("describePhoto", { source, thorough: true });
  return workspace.pairs.addPhoto(photo);
}

async function openFiles(
  workspace: Workspace,
  ids: string[],
  options?: ReadOptions,
): Promise<Opened> {
  const { grants, pairs, recent } = workspace;
  const files = await sortFiles(await Promise.all(ids.map((id) => sourceFor(workspace, id))));
  if (!files.data && files.photos.length === 1) {
    const [{ name, path }] = files.photos;
    const file = { id: ids[0], name, kind: "photo", place: path ? dirname(path) : "" } as const;
    return { kind: "photo", file, photo: await addPhoto(workspace, ids[0]) };
  }
  const loaded = await loadInOrder(workspace, files, options);
  if ("pairs" in loaded) return loaded;
  const path = files.data?.path;
  const paths = (files.data ? [files.data, ...(files.companions ?? [])] : files.photos).map(
    (source) => source.path,
  );
  if (paths.every((one) => one !== null)) await recent.add(...paths);
  const project =
    path && loaded.projectDigest ? new ProjectFile(path, loaded.projectDigest) : undefined;
  const draft = project ? undefined : await draftOf(workspace, loaded);
  const pair = await pairs.add(loaded, { project, inputs: paths.filter((one) => one !== null) });
  return { kind: "pair", pair: draft ? { ...pair, earlierDraft: grants.addDraft(draft) } : pair };
}

/** Files that are dropped or chosen together come in any order, so the matches tell the photos'. */
async function loadInOrder(
  {
    lanes: {
      files: { run },
    },
  }: Workspace,
  files: PairFiles,
  options?: ReadOptions,
): Promise<LoadedPair | Choice> {
  const loaded = await loadPair(run, files, { options, thorough: true });
  if ("pairs" in loaded || !files.data || files.photos.length < 2) return loaded;
  const { points, labels } = loaded.document;
  const [first, second] = loaded.photos;
  if (loaded.projectDigest || !first || !second || points.dimension !== 4) return loaded;
  const order = await run("findPhotoOrder", { photos: [first, second], points, labels });
  if (order !== "swapped") return loaded;
  return loadPair(run, { ...files, photos: files.photos.toReversed() }, { options });
}

/** The newest draft that was made from the same photos or rows. A name alone does not tell. */
async function draftOf(
  { drafts, lanes }: Workspace,
  { title, document }: LoadedPair,
): Promise<StoredDraft | undefined> {
  for (const draft of await drafts.titled(title)) {
    const files = { data: sourceAt(draft.path), photos: [] };
    // A draft that cannot be read is still listed on the start page.
    const stored = await loadOnePair(lanes.files.run, files, { needsPhotos: false }).catch(
      () => null,
    );
    if (stored && isMadeFrom(stored, document)) return draft;
  }
  return undefined;
}

function isMadeFrom(draft: Project, { photos, points }: PairDocument): boolean {
  const [opened, drafted] = [photos, draft.document.photos].map((both) =>
    both.flatMap((photo) => photo?.sha256 ?? []),
  );
  const sharesPhotos = opened.every((sha256) => drafted.includes(sha256));
  if (points.count === 0) return sharesPhotos;
  if (drafted.length > 0 && !sharesPhotos) return false;
  // A script may have added rows to the file, or dropped some.
  const [rows, imported] = [points, reverted(draft).points].map(
    (set) => new Set(pointsToRows(set).map(String)),
  );
  const shared = [...rows].filter((row) => imported.has(row)).length;
  return shared > Math.min(rows.size, imported.size) / 2;
}

/** A pair of a folder keeps its edits in a project there, which stands for it from then on. */
async function openEntry(
  workspace: Workspace,
  listed: FoundPair,
  options: ReadOptions = {},
): Promise<Opened> {
  const { ahead, lanes, pairs, scanner } = workspace;
  const { pair: key, ...reading } = options;
  // Each pair of a file of several has a project of its own.
  const suffix = key === undefined ? "" : safeFileName(`-${key}`);
  const path = listed.project.replace(/(?=\.pairfit$)/i, () => suffix);
  // They may have been given since the folder was listed.
  const { readOptions } = (await scanner.manifestOf(listed.root).read()).manifest;
  const entry = { ...listed, title: listed.title + suffix, project: path, readOptions };
  const hasOptions = Object.values(reading).some((value) => value !== undefined);
  if (hasOptions && entry.dataFile) return readAgain(workspace, entry, entry.dataFile, options);

  const thorough = ahead.matched !== path;
  const isSaved = await isFile(path);
  const loaded = await loadEntry(lanes.files.run, entry, {
    thorough,
    ...(!isSaved && { options }),
  });
  if ("pairs" in loaded) return loaded;
  const warnings = [...loaded.warnings, ...(isSaved ? lingeringMismatch(entry, loaded) : [])];
  const { title } = entry;
  const project = new ProjectFile(path, loaded.projectDigest);
  const pair = await pairs.add({ ...loaded, title, warnings }, { project, inputs: entry.files });
  return { kind: "pair", pair: { ...pair, readOptions: loaded.readOptions } };
}

/** A project that nobody has edited may hold a wrong reading of its data file, which can be redone. */
function lingeringMismatch({ dataFile }: FoundPair, pair: LoadedPair): string[] {
  if (!dataFile || pair.document.matchSettings || isEdited(pair)) return [];
  const mismatch = explainCoordinateMismatch(pair.document.points, pair.photos);
  return mismatch ? [`${basename(dataFile)}: ${mismatch}`] : [];
}

/** Reads an entry's data file with options. The result replaces any project made from it before. */
async function readAgain(
  workspace: Workspace,
  entry: FoundPair,
  dataFile: string,
  options: ReadOptions,
): Promise<Opened> {
  const { lanes, pairs } = workspace;
  const files = await sortFiles(
    (entry.files[0] === dataFile ? entry.files : [dataFile]).map(sourceAt),
  );
  const loaded = await loadPair(lanes.files.run, files, { options, thorough: true });
  if ("pairs" in loaded) return loaded;
  await recordReadOptions(workspace, entry, options);
  await pairs.saved();
  const project = new ProjectFile(entry.project);
  const notes = await project.write(loaded, { overwrite: true }).then(
    (backup) => (backup ? [describeBackup(backup)] : []),
    (error: unknown) => {
      // A folder that is read-only still shows the pair.
      if (error instanceof InputError) return [error.message];
      throw error;
    },
  );
  const { title } = entry;
  const warnings = [...notes, ...loaded.warnings];
  return {
    kind: "pair",
    pair: await pairs.add({ ...loaded, title, warnings }, { project, inputs: [dataFile] }),
  };
}

async function openDemo({ builtFolder, lanes, pairs }: Workspace, id: string): Promise<Opened> {
  const demo = await lanes.files.run("loadDemo", { builtFolder, id });
  return { kind: "pair", pair: await pairs.add(demo, {}) };
}

async function openDraft({ lanes, pairs }: Workspace, path: string): Promise<Opened> {
  const loaded = await loadOnePair(lanes.files.run, { data: sourceAt(path), photos: [] });
  // The draft's folder goes when the work is saved, so the photos in it must move with the work.
  const takeOut = async (photo: Photo | null): Promise<Photo | null> =>
    photo?.source.path && isInside(dirname(path), photo.source.path)
      ? { ...photo, source: sourceOf(await readSource(photo.source)) }
      : photo;
  const photos = await Promise.all(forBoth((view) => takeOut(loaded.photos[view])));
  const draft = new ProjectFile(path, loaded.projectDigest);
  return { kind: "pair", pair: await pairs.add({ ...loaded, photos }, { draft }) };
}

export async function sourceFor({ grants, picker }: Workspace, id: string): Promise<Source> {
  const grant = grants.get(id, "named", "listed", "upload");
  return grant.kind === "upload" ? sourceOf(grant.file) : sourceAt(await picker.pathOf(grant));
}
