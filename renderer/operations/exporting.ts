import { counted } from "../../core/counting.ts";
import { InputError } from "../../core/input-error.ts";
import type { Calls, Exported, OpenFolder } from "../../host/server/api/contract.ts";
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

export async function exportPair(pair: EditedPair): Promise<void> {
  const offers = await call("exportOffers", { pair: pair.id, document: pair.document });
  if (dialogs.open.length > 0) return;
  const choice = await dialogs.ask(ExportDialog, { title: `Export ${pair.title}`, offers, pair });
  if (!choice) return;
  const { format, options } = choice;
  const target = choice.download
    ? undefined
    : await chooseToSave(fileStem(pair) + format.extension);
  if (target === null) return;
  const history = format.name === "pairfit" ? pair.history : undefined;
  const input = {
    pair: pair.id,
    document: pair.document,
    history,
    format: format.name,
    target: target?.id,
    ...options,
  };
  await exportOne(input, format.leftOut);
}

/** One structure's picture. It comes with a file of its matrix. */
export async function exportPicture(
  pair: EditedPair,
  format: string,
  structure: number,
): Promise<void> {
  const target = desktop
    ? await chooseToSave(`${fileStem(pair)}-${structure}.${format}.png`)
    : undefined;
  if (target === null) return;
  const input = { pair: pair.id, document: pair.document, format, structure, target: target?.id };
  await exportOne(input, []);
}

async function exportOne(
  input: Calls["export"]["input"],
  knownLosses: readonly string[],
): Promise<void> {
  const exported = await seeThrough((overwrite, control) =>
    runJob("export", { ...input, overwrite }, control),
  );
  if (exported) deliver(exported, knownLosses);
  else notices.tell("The export was stopped.");
}

export async function exportFolder({ id, title }: OpenFolder): Promise<void> {
  const formats = workspace.start?.exportFormats ?? [];
  const offers = formats.map((format) => ({ ...format, leftOut: [], refusal: null }));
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
  await workspace.pair?.autosave.isSafe();
  const input = { folder: id, format: choice.format.name, ...choice.options, ...destination };
  const exported = await seeThrough((overwrite, control) =>
    runJob("exportFolder", { ...input, overwrite }, control),
  );
  if (exported) deliver(exported, []);
  else
    notices.tell(
      `The export was stopped.${choice.download ? "" : " The files that it had written stay."}`,
    );
}

/** Null if the user stops it. One export runs at a time. */
async function seeThrough(
  send: (overwrite: boolean, control: JobControl) => Promise<Exported>,
  overwrite = false,
): Promise<Exported | null> {
  if (exportTask.progress) {
    throw new InputError("Another export is still running. Wait for it, or stop it with Esc.");
  }
  const exported = await exportTask.run("Exporting", (control) => send(overwrite, control));
  const mayRetry = exported?.inTheWay && (await mayReplace(exported.inTheWay));
  return mayRetry ? seeThrough(send, true) : exported;
}

function mayReplace(names: readonly string[]): Promise<boolean> {
  const rest = names.length > NAMED ? [`${names.length - NAMED} more`] : [];
  const text = `This export would write over ${listed([...names.slice(0, NAMED), ...rest])}.`;
  return confirm(`Replace ${counted(names.length, "file")}?`, text, "Replace");
}

/** `known` is what the user was told beforehand would be left out. */
function deliver(
  { names, leftOut, failures, download: address }: Exported,
  known: readonly string[],
): void {
  if (address) download(address);
  if (failures.length > 0) {
    const pairs = counted(failures.length, "pair");
    notices.warnOfFile(`${pairs} could not be exported. ${failures.slice(0, NAMED).join(" ")}`);
  }
  if (names.length === 0) return;
  const files = names.length > NAMED ? counted(names.length, "file") : listed(names);
  const lost = leftOut.filter((part) => !known.includes(part));
  const loss = lost.length > 0 ? ` This format has no place for ${listed(lost)}.` : "";
  notices.tell(`Exported ${files}.${loss}`);
}
