import { hasLabels, type PhotoReference } from "../../core/project/document.ts";
import {
  type ProjectStructure,
  stylesOf,
  updateStructures,
} from "../../core/project/project-structures.ts";
import type { ChosenFile, FolderEntry, OpenFolder, Start } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import type { EditedPair } from "./edited-pair.svelte.ts";

/** What is open in the window. */
class Workspace {
  /** What the host offers to open and to export. Null until it has answered. */
  start = $state.raw<Start | null>(null);
  pair = $state.raw<EditedPair | null>(null);
  folder = $state.raw<OpenFolder | null>(null);
  /** The title of the folder's entry that is open, on its way, or failed to open. */
  reached = $state<string | null>(null);
  /** How often the folder has been listed again. */
  listings = $state(0);
  /** A photo that waits for a second one. */
  firstPhoto = $state.raw<{ file: ChosenFile; photo: PhotoReference } | null>(null);

  /** The folder's pairs, with the status of the open one up to date. */
  readonly entries: readonly FolderEntry[] = $derived(
    this.folder?.entries.map((entry) =>
      this.pair && this.isOpen(entry) ? updated(entry, this.pair) : entry,
    ) ?? [],
  );

  /** The place of `reached` in `entries`; −1 for none. */
  readonly position: number = $derived(
    this.folder?.entries.findIndex(({ title }) => title === this.reached) ?? -1,
  );

  /** The folder's pairs but for the open one. */
  readonly others: readonly FolderEntry[] = $derived(
    this.folder?.entries.filter((entry) => !this.isOpen(entry)) ?? [],
  );

  /** The project's structures that those pairs have. */
  readonly structures: readonly ProjectStructure[] = $derived.by(() => {
    const used = this.others.flatMap(({ styles }) => styles);
    const names = new Set(used.map(({ name }) => name));
    return updateStructures(this.folder?.structures ?? [], used).filter(({ name }) =>
      names.has(name),
    );
  });

  /** A pair that was picked from a file of several has an entry of its own, once it is saved. */
  isOpen({ title }: FolderEntry): boolean {
    return title === this.pair?.title && this.pair.origin.entry !== undefined;
  }

  async refreshStart(): Promise<Start> {
    return (this.start = await call("start", {}));
  }

  /** Lists the open folder again, with all that the window has saved to it. */
  async refreshFolder(): Promise<void> {
    const { folder, pair } = this;
    if (!folder) return;
    await pair?.autosave.isSafe();
    const listed = await call("listFolder", { folder: folder.id });
    if (this.folder?.id !== listed.id) return;
    // The list may be from before the last edits to a pair that has been left since.
    if (this.pair !== pair) return this.refreshFolder();
    this.listings++;
    if (JSON.stringify(listed) !== JSON.stringify(this.folder)) this.folder = listed;
  }

  /** After "Save as", the pair's entry must lead to the file that now holds its work. */
  async followSaveAs({ origin, title, autosave: { state } }: EditedPair): Promise<void> {
    if (origin.entry !== title || state.kind !== "saved") return;
    const entry = this.entries.find((it) => it.title === title)?.id ?? origin.files[0];
    await call("moveEntry", { entry, project: state.file.id });
    await this.refreshFolder();
  }

  /** Shows another pair, and keeps the last one's status in the folder's list. */
  show(pair: EditedPair | null): void {
    this.folder &&= { ...this.folder, entries: this.entries };
    this.pair = pair;
    this.firstPhoto = null;
  }
}

function updated(entry: FolderEntry, { document }: EditedPair): FolderEntry {
  const status = hasLabels(document) ? document.status : "new";
  return { ...entry, status, styles: stylesOf(document.structures) };
}

export const workspace = new Workspace();
