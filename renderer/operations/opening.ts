/** From chosen files to a labelled pair on the screen. What was open stays open if that fails. */
import { hasLabels, requestModel } from "../../core/project/document.ts";
import { READ_OPTION_FLAG } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import type { ChosenFile, Draft, Opened, OpenFolder } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import Confirm from "../dialogs/Confirm.svelte";
import PairChooser from "../dialogs/PairChooser.svelte";
import ReadOptionsDialog from "../dialogs/ReadOptionsDialog.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import { EditedPair, type Origin } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { messageOf, notices } from "../state/notices.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { dated } from "../wording.ts";
import { chooseToOpen, localVideos } from "./choosing.ts";
import { isMeantAsClip, openClip, openVideo } from "./clips.ts";
import { labelAfresh, nothingFound } from "./fitting.ts";
import { isMaskFile, openMasks } from "./masking.ts";
import { attachPhotos, viewsWithoutPhoto } from "./photos.ts";
import { isPrepared, prepareNextEntry } from "./preparing.ts";
import { toggleReviewed } from "./reviewing.ts";
import { mayLeave, release } from "./saving.ts";

export async function chooseAndOpen(what: "files" | "photo" | "folder"): Promise<void> {
  await openChosen(await chooseToOpen(what));
}

/** Photos may also be meant for a pair that lacks them, or to join one that is waiting. */
export async function openChosen(chosen: readonly ChosenFile[]): Promise<void> {
  if (chosen.length === 0) return;
  if (localVideos.has(chosen[0].id)) return (await mayLeave()) ? openVideo(chosen[0]) : undefined;
  const { pair, firstPhoto } = workspace;
  if (pair?.photoHashes && chosen.every(isMaskFile)) return openMasks(pair, chosen);
  const arePhotos = chosen.every(({ kind }) => kind === "photo");
  if (arePhotos && firstPhoto && chosen.length === 1) {
    return open({ files: [firstPhoto.file.id, chosen[0].id] });
  }
  if (arePhotos && pair && chosen.length <= viewsWithoutPhoto(pair).length) {
    const choices = ["Start a new pair", "Attach"];
    const text = `“${pair.title}” lacks a photo. Attaching keeps its matches and labels.`;
    const choice = await dialogs.ask(Confirm, { title: "Attach to what is open?", text, choices });
    if (choice === "Attach") await attachPhotos(pair, chosen);
    if (choice !== choices[0]) return;
  }
  await open({ files: chosen.map(({ id }) => id) });
}

/** Asks how to read the files, and opens them so. */
export async function openWithOptions(origin: Origin, message: string): Promise<void> {
  const options = await dialogs.ask(ReadOptionsDialog, { message, options: origin.options ?? {} });
  if (options) await open({ ...origin, options });
}

/** Opens the pair of this title in the open folder. */
export async function openEntry(title: string): Promise<void> {
  if (!(await mayLeave())) return;
  const loadListed = async (): Promise<void> => {
    const entry = workspace.entries.find((it) => it.title === title);
    if (!entry) throw new InputError(`${title} is no longer in the folder.`);
    workspace.reached = title;
    await load({ files: [entry.id], entry: title });
  };
  await loadListed().catch(async () => {
    // Its files may have changed since they were listed, and a restarted server has other ids.
    await workspace.refreshFolder();
    await loadListed();
  });
  if (workspace.pair?.origin.entry === title) void prepareNextEntry();
}

/** With `insist`, the pair takes the place of the open one even if nothing is found in it. */
export async function open(origin: Origin, insist = false): Promise<void> {
  if (await mayLeave()) await load(origin, insist);
}

async function load(origin: Origin, insist = false): Promise<void> {
  const { files, options } = origin;
  let opened: Opened | null;
  try {
    opened = await task.run("Opening", async ({ signal }) => {
      const answer = await call("open", { files, options });
      if (signal.aborted && answer.kind === "pair") await call("close", { pair: answer.pair.id });
      return answer;
    });
  } catch (error) {
    const isQuestion = error instanceof InputError && READ_OPTION_FLAG.test(error.message);
    if (isQuestion) return openWithOptions(origin, error.message);
    throw error;
  }
  if (!opened) return;
  notices.clear();

  if (opened.kind === "video") return openVideo(opened.file);
  if (opened.kind === "clip") return void (await openClip(origin));
  if (opened.kind === "folder") {
    const isClip = opened.frames > 0 && (await isMeantAsClip(opened.folder, opened.frames));
    if (isClip) await openClip(origin);
    return isClip === false ? showFolder(opened.folder) : undefined;
  }
  if (opened.kind === "photo") return awaitSecondPhoto(opened);
  if (opened.kind === "choice") {
    const pair = await dialogs.ask(PairChooser, { pairs: opened.pairs });
    return pair === null ? undefined : load({ ...origin, options: { ...options, pair } });
  }
  for (const warning of opened.pair.warnings) {
    const offer = { label: "Read options…", accept: () => openWithOptions(origin, warning) };
    notices.warnOfFile(warning, READ_OPTION_FLAG.test(warning) ? offer : undefined);
  }
  const { earlierDraft, readOptions, warnings } = opened.pair;
  const pair = new EditedPair(opened.pair, { ...origin, options: readOptions ?? options });
  // A project would make a doubtful reading last.
  await showPair(pair, insist, !warnings.some((warning) => READ_OPTION_FLAG.test(warning)));
  if (workspace.pair !== pair) return;
  if (earlierDraft) offerDraft(earlierDraft);
  if (!readOptions) return;
  const text = `${pair.title} was read with the options that you chose for this folder.`;
  notices.tell(text, { label: "Read options…", accept: () => openWithOptions(pair.origin, text) });
}

/** Files that are opened again show none of the edits made to them, which would seem to be lost. */
function offerDraft({ id, title, savedAt }: Draft): void {
  const offer = { label: "Open the draft", accept: () => open({ files: [id], kind: "draft" }) };
  notices.tell(
    `Opened without your edits. The draft ${title} holds those of ${dated(savedAt)}.`,
    offer,
  );
}

async function showFolder(folder: OpenFolder): Promise<void> {
  // The open pair goes first, or it would pass for one of the folder's if that cannot be read.
  const before = workspace.pair;
  workspace.show(null);
  workspace.folder = folder;
  if (before) await release(before);
  workspace.reached = null;
  const first = folder.entries.find(({ status }) => status !== "reviewed") ?? folder.entries.at(0);
  if (first) await openEntry(first.title).catch((error) => notices.fail(error));
  for (const warning of folder.warnings) notices.warnOfFile(warning);
}

function awaitSecondPhoto(first: NonNullable<typeof workspace.firstPhoto>): void {
  workspace.firstPhoto = first;
  if (!workspace.pair) return;
  const offer = { label: "Choose…", accept: () => chooseAndOpen("photo") };
  notices.tell(`${first.photo.name} is the first photo. Drop or choose the second.`, offer);
}

/** The photos show at once, but the pair before is let go only when this one has its labels. */
async function showPair(pair: EditedPair, insist: boolean, savesFit: boolean): Promise<void> {
  const before = workspace.pair;
  const isEntry = pair.origin.entry !== undefined;
  // Rows that a reviewer left without any label stay so, but a pair without rows has had no review.
  const { points, status } = pair.document;
  const needsLabels = !hasLabels(pair.document) && (status !== "reviewed" || points.count === 0);
  const labelling = needsLabels ? labelOnOpening(pair, savesFit) : null;
  // Labels that are at hand come sooner than the page could draw the pair without them.
  if (isPrepared(pair.origin.files[0])) {
    if ((await labelling) === "") return release(pair);
    await pair.tracking?.done;
  }
  workspace.show(pair);
  layout.warp = null;
  const { demo } = pair.origin;
  layout.markers = demo?.shows !== "masks";
  if (!layout.markers) preferences.masks = true;
  if (demo || before?.origin.demo) layout.space = demo?.shows === "space";
  const fault = await labelling;
  if (workspace.pair !== pair) return before ? release(before) : undefined;

  if (fault !== null && before && !isEntry && !insist) {
    workspace.show(before);
    const offer = { label: "Open anyway", accept: () => open(pair.origin, true) };
    if (fault) notices.warn(fault, offer);
    return release(pair);
  }
  if (fault) notices.warn(fault);
  if (!isEntry) workspace.folder = null;
  if (before) await release(before);
}

/** Null on success, else a sentence on what went wrong, which is empty if the user cancelled. */
async function labelOnOpening(pair: EditedPair, savesFit: boolean): Promise<string | null> {
  pair.isOpening = true;
  try {
    if (pair.document.status === "reviewed") await toggleReviewed(pair);
    const hasOwnModel = pair.origin.kind !== undefined || pair.origin.options?.model !== undefined;
    const { points, model } = pair.document;
    // Points are lines only by default, whereas circles were asked for.
    if ((points.dimension === 4 || model === "line") && !hasOwnModel) {
      const request = points.dimension === 4 ? preferences.lookFor : "auto";
      pair.edit({ description: "Choose the model" }, requestModel(pair.document, request));
    }
    const save = (): void => {
      // A pair that has no file is not yet worth a draft: it can be had again by opening it.
      if (savesFit && pair.autosave.state.kind === "saved") pair.autosave.save();
    };
    if (!(await labelAfresh(pair, save))) return "";
    return pair.document.structures.length > 0 ? null : nothingFound(pair.document);
  } catch (error) {
    return messageOf(error);
  } finally {
    pair.isOpening = false;
  }
}
