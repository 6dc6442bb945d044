import { counted } from "../../core/counting.ts";
import type { NamedBytes } from "../../core/formats/format.ts";
import { picturedName } from "../../core/formats/pictures/subject.ts";
import { InputError } from "../../core/input-error.ts";
import type { PairDocument } from "../../core/project/document.ts";
import type { Exported, ExportInput, ExportOffer, OpenFolder } from "../../host/server/contract.ts";
import { call, type JobControl, runJob } from "../api/client.ts";
import { desktop } from "../api/desktop.ts";
import DestinationDialog from "../dialogs/DestinationDialog.svelte";
import ExportDialog from "../dialogs/ExportDialog.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { exportTask } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { listed } from "../wording.ts";
import { chooseToOpen, chooseToSave, confirm } from "./choosing.ts";
import { download } from "./downloading.ts";
import { fileStem } from "./saving.ts";

/** Files or failures that a notice names before it counts them. */
const NAMED = 3;

/** Finding the offers takes the camera's motion, so the last ones are kept until an edit. */
const offered = new WeakMap<PairDocument, { structure?: number; offers: readonly ExportOffer[] }>();

async function offersFor(
  { id, document }: EditedPair,
  structure?: number,
): Promise<readonly ExportOffer[]> {
  const known = offered.get(document);
  if (known && known.structure === structure) return known.offers;
  const offers = await call("exportOffers", { pair: id, document, structure });
  offered.set(document, { structure, offers });
  return offers;
}

export async function exportPair(pair: EditedPair): Promise<void> {
  await pair.tracking?.done;
  const structure = pair.structure?.label;
  const offers = await offersFor(pair, structure);
  if (dialogs.open.length > 0) return;
  const choice = await dialogs.ask(ExportDialog, { title: `Export ${pair.title}`, offers, pair });
  if (!choice) return;
  const { format } = choice;
  const options = { ...choice.options, structure };
  const target = choice.download
    ? undefined
    : await chooseToSave(pictureStem(pair, format.pictured) + format.extension);
  if (target === null) return;
  await exportOne(pair, { format: format.name, target: target?.id, options }, format.leftOut);
}

/** One structure's picture. It comes with a file of its matrix. */
export async function exportPicture(
  pair: EditedPair,
  format: string,
  structure: number,
): Promise<void> {
  const target = desktop
    ? await chooseToSave(
        `${pictureStem(pair, picturedName(format, pair.document, structure))}.${format}.png`,
      )
    : undefined;
  if (target === null) return;
  await exportOne(pair, { format, target: target?.id, options: { structure } }, []);
}

/** A figure that the window drew. */
export async function exportDrawing({ id, document }: EditedPair, file: NamedBytes): Promise<void> {
  const target = desktop ? await chooseToSave(fileStem({ title: file.name })) : undefined;
  if (target === null) return;
  const input = { pair: id, document, file, target: target?.id };
  const exported = await runExport((overwrite, control) =>
    runJob("exportDrawing", { ...input, overwrite }, control),
  );
  if (exported) deliver(exported, []);
}

function pictureStem({ title }: EditedPair, pictured: string | null): string {
  return fileStem({ title: pictured ? `${title}-${pictured}` : title });
}

async function exportOne(
  { id, document, history }: EditedPair,
  output: Pick<ExportInput, "format" | "target" | "options">,
  knownLosses: readonly string[],
): Promise<void> {
  const input = { pair: id, document, history, ...output };
  const exported = await runExport((overwrite, control) =>
    runJob("export", { ...input, overwrite }, control),
  );
  if (exported) deliver(exported, knownLosses);
  else notices.tell("The export was stopped.");
}

export async function exportFolder({ id, title }: OpenFolder): Promise<void> {
  const formats = workspace.start?.exportFormats ?? [];
  const offers = formats.map((format) => ({
    ...format,
    leftOut: [],
    refusal: null,
    pictured: null,
  }));
  const choice = await dialogs.ask(ExportDialog, {
    title: `Export every pair in ${title}`,
    offers,
  });
  if (!choice) return;
  const destination = choice.download
    ? {}
    : await dialogs.ask(DestinationDialog, {
        suggested: { parent: { id, name: title }, name: `export-${choice.format.name}` },
        chooseParent: async () => (await chooseToOpen("folder")).at(0),
      });
  if (!destination) return;
  const { pair } = workspace;
  await pair?.tracking?.done;
  if (pair && !(await pair.autosave.isSafe())) {
    throw new InputError(
      `${pair.title} is not saved, so its export would be stale. Save it first.`,
    );
  }
  const input = { folder: id, format: choice.format.name, options: choice.options, ...destination };
  const exported = await runExport((overwrite, control) =>
    runJob("exportFolder", { ...input, overwrite }, control),
  );
  if (exported) deliver(exported, []);
  else
    notices.tell(
      `The export was stopped.${choice.download ? "" : " The files that it had written stay."}`,
    );
}

/** Asks before it overwrites. Null if the user stops it. One export runs at a time. */
export async function runExport(
  send: (overwrite: boolean, control: JobControl) => Promise<Exported>,
  overwrite = false,
): Promise<Exported | null> {
  if (exportTask.progress) {
    throw new InputError("Another export is still running. Wait for it, or stop it with Esc.");
  }
  const exported = await exportTask.run("Exporting", (control) => send(overwrite, control));
  const mayRetry = exported?.obstacles.length && (await mayReplace(exported.obstacles));
  return mayRetry ? runExport(send, true) : exported;
}

function mayReplace(obstacles: Exported["obstacles"]): Promise<boolean> {
  const reasons = obstacles.slice(0, NAMED).map(({ name, reason }) => `${name} ${reason}.`);
  const rest = obstacles.length > NAMED ? [`${obstacles.length - NAMED} more are in the way.`] : [];
  const copies = "Any file but an earlier export is kept as a .bak copy.";
  const text = [...reasons, ...rest, copies].join(" ");
  return confirm(`Replace ${counted(obstacles.length, "file")}?`, text, "Replace");
}

function nameOrCount(names: readonly string[]): string {
  return names.length > NAMED ? counted(names.length, "file") : listed(names);
}

/** `known` is what the user was told beforehand would be left out. */
export function deliver(
  { names, leftOut, failures, obstacles, backups, download: address }: Exported,
  known: readonly string[],
): void {
  if (address) download(address);
  if (failures.length > 0) {
    const pairs = counted(failures.length, "pair");
    notices.warnOfFile(`${pairs} could not be exported. ${failures.slice(0, NAMED).join(" ")}`);
  }
  const kept = nameOrCount(obstacles.map(({ name }) => name));
  if (obstacles.length > 0) notices.warn(`Not exported, so as to keep ${kept}.`);
  if (names.length === 0) return;
  const lost = leftOut.filter((part) => !known.includes(part));
  const loss = lost.length > 0 ? ` This format has no place for ${listed(lost)}.` : "";
  const copies = backups.length > 0 ? ` What it replaced is kept in ${nameOrCount(backups)}.` : "";
  notices.tell(`Exported ${nameOrCount(names)}.${loss}${copies}`);
}
