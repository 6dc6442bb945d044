import { counted } from "../../core/document/counting.ts";
import type { Exported, OpenFolder } from "../../host/api/contract.ts";
import { call } from "../api/client.ts";
import DestinationDialog from "../dialogs/DestinationDialog.svelte";
import ExportDialog from "../dialogs/ExportDialog.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { listed } from "../wording.ts";
import { chooseToOpen, chooseToSave, confirm } from "./choosing.ts";
import { download } from "./downloading.ts";
import { fileStem } from "./saving.ts";

/** Files or failures that a notice names before it counts them. */
const NAMED = 3;

export async function exportPair(pair: EditedPair): Promise<void> {
  const choice = await dialogs.ask(ExportDialog, { title: `Export ${pair.title}` });
  if (!choice) return;
  const { format } = choice;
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
  };
  await seeThrough((overwrite) => call("export", { ...input, overwrite }));
}

export async function exportFolder({ id, title }: OpenFolder): Promise<void> {
  const choice = await dialogs.ask(ExportDialog, { title: `Export every pair in ${title}` });
  if (!choice) return;
  const destination = choice.download
    ? {}
    : await dialogs.ask(DestinationDialog, {
        suggested: { parent: { id, name: title }, name: `export-${choice.format.name}` },
        chooseParent: async () => (await chooseToOpen("folder")).at(0),
      });
  if (!destination) return;
  await workspace.pair?.autosave.isSafe();
  const input = { folder: id, format: choice.format.name, ...destination };
  await seeThrough((overwrite) => call("exportFolder", { ...input, overwrite }));
}

/** The host cannot stop an export, so its outcome is told even if the user has gone on to other work. */
async function seeThrough(
  send: (overwrite: boolean) => Promise<Exported>,
  overwrite = false,
): Promise<void> {
  const exporting = send(overwrite);
  await task.run("Exporting", () => exporting);
  const exported = await exporting;
  if (exported.inTheWay && (await mayReplace(exported.inTheWay))) return seeThrough(send, true);
  deliver(exported);
}

function mayReplace(names: readonly string[]): Promise<boolean> {
  const rest = names.length > NAMED ? [`${names.length - NAMED} more`] : [];
  const text = `This export would write over ${listed([...names.slice(0, NAMED), ...rest])}.`;
  return confirm(`Replace ${counted(names.length, "file")}?`, text, "Replace");
}

function deliver({ names, leftOut, failures, download: address }: Exported): void {
  if (address) download(address);
  if (failures.length > 0) {
    const pairs = counted(failures.length, "pair");
    notices.warn(`${pairs} could not be exported. ${failures.slice(0, NAMED).join(" ")}`);
  }
  if (names.length === 0) return;
  const files = names.length > NAMED ? counted(names.length, "file") : listed(names);
  const loss = leftOut.length > 0 ? ` This format has no place for ${listed(leftOut)}.` : "";
  notices.tell(`Exported ${files}.${loss}`);
}
