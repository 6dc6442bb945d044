/** What the user does to masks: strokes, freezing, and masks made elsewhere. */
import { MANIFEST_NAME } from "../../core/clip/editing/project.ts";
import type { View } from "../../core/geometry/views.ts";
import { thinMaskScene } from "../../core/masks/mask.ts";
import { maskRequestOf } from "../../core/pipeline/pipeline.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { setFrozenMask } from "../../core/project/paint-edits.ts";
import { withoutEmptyStructures } from "../../core/project/refit.ts";
import type { ChosenFile } from "../../host/server/contract.ts";
import { type JobControl, runJob } from "../api/client.ts";
import Confirm from "../dialogs/Confirm.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { listed } from "../wording.ts";
import { chooseToOpen } from "./choosing.ts";
import { revise, type Revision } from "./revise.ts";

/** The document with the masks of these photos stored as they are now, if it has masks. */
export async function withMasksFrozen(
  pair: EditedPair,
  document: PairDocument,
  control: JobControl,
  views: readonly View[] = [0, 1],
): Promise<PairDocument> {
  const request = pair.photoHashes && document.structures.length > 0 && maskRequestOf(document);
  const live = views.filter((view) => !document.frozenMasks[view]);
  if (!request || live.length === 0) return document;
  const masks = await runJob("maskRuns", { ...thinMaskScene(request), views: live }, control);
  return live.reduce((was, view, at) => setFrozenMask(was, view, masks[at]), document);
}

export async function freeze(pair: EditedPair, views: readonly View[]): Promise<void> {
  await pair.masks.strokesDone();
  const description = views.length > 1 ? "Freeze the masks" : "Freeze a mask";
  await revise(pair, { description }, (document, control) =>
    withMasksFrozen(pair, document, control, views),
  );
}

export function thaw(pair: EditedPair, views: readonly View[]): void {
  const thawed = views.reduce((was, view) => setFrozenMask(was, view, null), pair.document);
  const description = views.length > 1 ? "Unfreeze the masks" : "Unfreeze a mask";
  pair.edit({ description }, withoutEmptyStructures(thawed));
  notices.tell(
    `${views.length > 1 ? "The masks follow" : "The mask follows"} the matches and your strokes again.`,
    { label: "Undo", accept: () => pair.undo() },
  );
}

/** JSON is no pair, and Pairfit names its own masks so. A clip's manifest is JSON too. */
export function isMaskFile({ name }: ChosenFile): boolean {
  return name !== MANIFEST_NAME && /\.(json|mask\.png)$/i.test(name);
}

const PHOTOS = ["First photo", "Second photo"];

/** One file or two. Two are in the order of their names, unless they name their photos. */
export async function openMasks(pair: EditedPair, dropped?: readonly ChosenFile[]): Promise<void> {
  const chosen = dropped ?? (await chooseToOpen("masks"));
  if (chosen.length === 0) return;
  if (chosen.length > 2) return notices.warn("Choose one file of masks, or one for each photo.");
  const files = chosen.toSorted((a, b) => isOfSecond(a) - isOfSecond(b) || byName(a.name, b.name));
  const [{ name, kind }] = files;
  let view: View = 0;
  if (files.length === 1 && kind === "photo") {
    const title = `Which photo is ${name} for?`;
    const text = "It takes the place of that photo's mask, and labels the matches.";
    const choice = await dialogs.ask(Confirm, { title, text, choices: PHOTOS });
    if (!choice) return;
    view = choice === PHOTOS[0] ? 0 : 1;
  }
  await pair.masks.strokesDone();
  await pair.tracking?.done;
  let warnings: readonly string[] = [];
  const revision: Revision = async (document, control) => {
    const input = { pair: pair.id, document, files: files.map(({ id }) => id), view };
    const loaded = await runJob("loadMasks", input, control);
    ({ warnings } = loaded);
    return loaded.document;
  };
  const names = listed(files.map((file) => file.name));
  if (!(await revise(pair, { description: `Open ${names}` }, revision))) return;
  preferences.masks = true;
  for (const warning of warnings) notices.warn(warning);
  notices.tell(
    `Labelled the matches by ${names}. Masks from a file are frozen, and can be painted.`,
  );
}

const { compare: byName } = new Intl.Collator(undefined, { numeric: true });

/** As Pairfit names the second photo's. */
function isOfSecond({ name }: ChosenFile): number {
  return Number(/\.view2\./i.test(name));
}
