/** Opening, reviewing and exporting clips. */
import { DOUBTFUL } from "../../core/clip/editing/project.ts";
import { counted } from "../../core/counting.ts";
import { stemOf } from "../../core/formats/file-name.ts";
import { InputError } from "../../core/input-error.ts";
import type { ChosenFile, OpenFolder } from "../../host/server/contract.ts";
import { addFrame, call, runJob } from "../api/client.ts";
import type { Video } from "../api/video.ts";
import ClipExportDialog from "../dialogs/ClipExportDialog.svelte";
import Confirm from "../dialogs/Confirm.svelte";
import VideoDialog from "../dialogs/VideoDialog.svelte";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { Origin } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { smartBrush } from "../tools/mask-tools.ts";
import { toolbox } from "../tools/tools.svelte.ts";
import { chooseToOpen, chooseToSave, confirm, localVideos } from "./choosing.ts";
import { deliver, exportPair, runExport } from "./exporting.ts";
import { toggleReviewed } from "./reviewing.ts";
import { fileStem, mayLeave, release } from "./saving.ts";

export async function chooseAndOpenClip(): Promise<void> {
  const [folder] = await chooseToOpen("folder");
  if (folder && (await mayLeave())) await openClip({ files: [folder.id] });
}

/** For a folder that has both numbered photos and pairs. Null if the user backs out. */
export async function isMeantAsClip(
  { title, entries }: OpenFolder,
  frames: number,
): Promise<boolean | null> {
  const choices = ["As pairs", "As a clip"];
  const text =
    `${title} holds ${counted(frames, "numbered photo")}, and ${counted(entries.length, "pair")}. As a clip the photos are ` +
    "the frames of one video, and each moving thing is followed through all of them.";
  const choice = await dialogs.ask(Confirm, { title: "A clip, or pairs?", text, choices });
  return choice === null ? null : choice === choices[1];
}

/** False if it was not opened. What was open then stays. */
export async function openClip(
  origin: Origin,
  more: { frames?: string; frameRate?: number } = {},
): Promise<boolean> {
  const opened = await task.run("Opening", (control) =>
    runJob("openClip", { file: origin.files[0], ...more }, control),
  );
  if (!opened) return false;
  if ("lostFrames" in opened) {
    const text = `${opened.lostFrames} Its masks and your corrections are intact.`;
    const [folder] = (await confirm("Where are the frames?", text, "Choose their folder…"))
      ? await chooseToOpen("folder")
      : [];
    return !!folder && openClip(origin, { frames: folder.id });
  }
  const kind = opened.news.past.length + opened.news.future.length > 0 ? "draft" : undefined;
  const clip = new EditedClip(opened, { files: [opened.id], kind, demo: origin.demo });
  await clip.goTo(opened.news.past.at(-1)?.index ?? 0);
  const before = workspace.pair;
  notices.clear();
  workspace.show(clip);
  workspace.folder = null;
  clip.viewport.turnTo(0);
  [layout.warp, layout.space, preferences.masks, toolbox.tool] = [null, false, true, smartBrush];
  if (before) await release(before);
  return true;
}

export async function openVideo(file: ChosenFile): Promise<void> {
  const video = await task.run("Reading the video", async ({ signal }) =>
    (await import("../api/video.ts")).openVideo(file, localVideos.get(file.id), signal),
  );
  if (!video) return;
  try {
    const frames = await dialogs.ask(VideoDialog, { name: file.name, video });
    if (frames) await importFrames(stemOf(file.name), video, frames);
  } finally {
    video.close();
  }
}

/** Each is named after its place in the video, counted from 1 as ffmpeg does. */
async function importFrames(title: string, video: Video, frames: readonly number[]): Promise<void> {
  const { draft } = await call("newClip", { title });
  let isOpen = false;
  try {
    const stage = "Decoding the video";
    const isDecoded = await task.run(stage, async ({ signal, onProgress }) => {
      const digits = Math.max(String(video.times.length).length, 5);
      let done = 0;
      for await (const jpeg of video.frames(frames)) {
        await addFrame(
          draft,
          `${String(frames[done] + 1).padStart(digits, "0")}.jpg`,
          jpeg,
          signal,
        );
        onProgress?.({ stage, fraction: ++done / frames.length });
      }
      return true;
    });
    const frameRate =
      (frames.length - 1) / (video.times[frames[frames.length - 1]] - video.times[frames[0]]);
    isOpen = !!isDecoded && (await openClip({ files: [draft] }, { frameRate }));
  } finally {
    if (!isOpen) await call("discardDraft", { draft });
  }
}

/** The next one that is doubtful and not reviewed, going round the end; −1 for none. */
export function nextDoubtful({ link: { frames }, wanted }: EditedClip): number {
  const doubtful = frames.flatMap(({ doubt, isReviewed }, at) =>
    doubt >= DOUBTFUL && !isReviewed && at !== wanted ? at : [],
  );
  return doubtful.find((at) => at > wanted) ?? doubtful[0] ?? -1;
}

/** Marks the frame as reviewed, and goes to the next that is not. */
export async function finishFrame(clip: EditedClip): Promise<void> {
  if (clip.document.status !== "reviewed" && !(await toggleReviewed(clip))) return;
  const left = clip.files.flatMap((_, at) =>
    at === clip.index || clip.link.frames[at]?.isReviewed ? [] : at,
  );
  if (left.length > 0) return clip.goTo(left.find((at) => at > clip.index) ?? left[0]);
  notices.tell("Every frame is reviewed.", { label: "Export…", accept: () => exportClip(clip) });
}

export async function exportClip(clip: EditedClip): Promise<void> {
  const { link, title } = clip;
  const choice = await dialogs.ask(ClipExportDialog, {
    title,
    fitted: link.frames.length,
    total: clip.files.length,
  });
  if (!choice) return;
  if (choice === "pair") return exportPair(clip);
  const { format, frames, download } = choice;
  const target = download
    ? undefined
    : await chooseToSave(fileStem(clip) + (format.ending ?? `-${format.name}`));
  if (target === null) return;
  if (!(await link.isSafe()))
    throw new InputError(`${title} is not saved, so its export would be stale. Save it first.`);
  const input = { clip: link.id, format: format.name, frames, target: target?.id };
  const exported = await runExport(async (overwrite, control) => {
    // It holds the corrections that are on their way.
    if (link.news.canCarry) await runJob("carryClip", { clip: link.id }, control);
    return runJob("exportClip", { ...input, overwrite }, control);
  });
  if (exported) deliver(exported, []);
  else notices.tell("The export was stopped.");
}
