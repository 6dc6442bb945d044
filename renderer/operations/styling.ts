/** Naming and colouring structures. In a folder, a name carries its colour from pair to pair. */
import { changeBetween } from "../../core/project/change.ts";
import { counted } from "../../core/counting.ts";
import { type Style, withSharedColour, withStyle } from "../../core/project/project-structures.ts";
import { restyleStructure } from "../../core/project/structure-edits.ts";
import { InputError } from "../../core/input-error.ts";
import type { FolderEntry } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

export function rename(pair: EditedPair, label: number, text: string, gesture: unknown): void {
  const renamed = restyleStructure(pair.document, label, { name: text.trim() ? text : null });
  pair.edit({ description: renaming(text), gesture }, renamed);
}

/** Once the name is whole, since "Wall" lies on the way to "Wall 2". */
export function finishRenaming(pair: EditedPair, label: number, gesture: unknown): void {
  if (!workspace.folder) return;
  const coloured = withSharedColour(pair.document, label, workspace.structures);
  pair.edit({ description: renaming(pair.legend.of(label).name), gesture }, coloured);
  void recordStructures();
}

export function takeStyle(pair: EditedPair, label: number, { name, colour }: Style): void {
  const restyled = restyleStructure(pair.document, label, { name, colour });
  pair.edit({ description: renaming(name) }, restyled);
  void recordStructures();
}

export function recolour(pair: EditedPair, label: number, colour: string, gesture: unknown): void {
  const recoloured = restyleStructure(pair.document, label, { colour });
  pair.edit({ description: `Recolour ${pair.legend.of(label).name}`, gesture }, recoloured);
}

export function offerColourToFolder(pair: EditedPair, label: number): void {
  const { name, colour } = pair.legend.of(label);
  const style = { name: name.trim(), colour };
  const count = pairsUnlike(style).length;
  if (count === 0) return;
  const offer = { label: "Recolour there too", accept: () => recolourFolder(style) };
  notices.tell(`${name} has another colour in ${counted(count, "pair")}.`, offer);
}

/** The pairs' own files hold the names and colours too, so nothing is lost if this fails. */
async function recordStructures(): Promise<void> {
  const { folder, pair } = workspace;
  if (!folder) return;
  await pair?.autosave.isSafe();
  await call("recordStructures", { folder: folder.id }).catch(() => {});
}

function renaming(name: string): string {
  return name.trim() ? `Rename to ${name.trim()}` : "Remove a name";
}

function pairsUnlike({ name, colour }: Style): FolderEntry[] {
  return workspace.others.filter(({ styles }) =>
    styles.some((style) => style.name === name && style.colour !== colour),
  );
}

async function recolourFolder(style: Style): Promise<void> {
  const count = await task.run("Recolouring", async ({ signal, onProgress }) => {
    await workspace.refreshFolder();
    const entries = pairsUnlike(style);
    try {
      for (const [done, entry] of entries.entries()) {
        signal.throwIfAborted();
        onProgress?.({ stage: "Recolouring", fraction: done / entries.length });
        await recolourEntry(entry, style);
      }
    } finally {
      await recordStructures();
      await workspace.refreshFolder();
    }
    return entries.length;
  });
  if (count !== null) notices.tell(`Recoloured ${style.name} in ${counted(count, "pair")}.`);
}

/** It is a step in that pair's history. */
async function recolourEntry({ id, title }: FolderEntry, style: Style): Promise<void> {
  const opened = await call("open", { files: [id] });
  if (opened.kind !== "pair") return;
  const { id: pair, document } = opened.pair;
  const change = changeBetween(document, withStyle(document, style));
  const move = { kind: "edit", description: "Recolour across the folder", change } as const;
  const state = await call("edit", { pair, revision: 0, moves: [move] });
  await call("close", { pair });
  if ("message" in state) throw new InputError(`${title} was not recoloured. ${state.message}`);
}
