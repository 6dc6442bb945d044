import type { PhotoReference } from "../../core/project/document.ts";
import { isEdited } from "../../core/project/retrospect.ts";
import { commonStyles, type Style, stylesOf } from "../../core/project/shared-styles.ts";
import type { ChosenFile, FolderEntry, OpenFolder, Start } from "../../host/server/api/contract.ts";
import { call } from "../api/client.ts";
import type { EditedPair } from "./edited-pair.svelte.ts";

/** What is open in the window. */
class Workspace {
  /** What the host offers to open and to export. Null until it has answered. */
  start = $state.raw<Start | null>(null);
  pair = $state.raw<EditedPair | null>(null);
  folder = $state.raw<OpenFolder | null>(null);
  /** The place in `folder` of the pair that is open or on its way; −1 for none. */
  position = $state(-1);
  /** A photo that waits for a second one. */
  firstPhoto = $state.raw<{ file: ChosenFile; photo: PhotoReference } | null>(null);

  /** The folder's pairs, with the status of the open one up to date. */
  readonly entries: readonly FolderEntry[] = $derived(
    this.folder?.entries.map((entry) =>
      entry.id === this.pair?.origin.files[0] ? updated(entry, this.pair) : entry,
    ) ?? [],
  );

  /** The folder's pairs but for the open one. */
  readonly others: readonly FolderEntry[] = $derived(
    this.folder?.entries.filter(({ id }) => id !== this.pair?.origin.files[0]) ?? [],
  );

  /** The names that they use, with their colours. */
  readonly styles: readonly Style[] = $derived(
    commonStyles(this.others.flatMap(({ styles }) => styles ?? [])),
  );

  async refreshStart(): Promise<Start> {
    return (this.start = await call("start", {}));
  }

  /** Lists the open folder again. The open pair keeps its entry, by which it is known. */
  async refreshFolder(): Promise<void> {
    if (!this.folder) return;
    const listed = await call("listFolder", { folder: this.folder.id });
    if (this.folder?.id !== listed.id) return;
    const own = this.entries.find(({ id }) => id === this.pair?.origin.files[0]);
    const reached = this.entries[this.position]?.title;
    const entries = listed.entries.map((entry) => (entry.title === own?.title ? own : entry));
    this.folder = { ...listed, entries };
    this.position = entries.findIndex(({ title }) => title === reached);
  }

  /** Shows another pair, and keeps the last one's status in the folder's list. */
  show(pair: EditedPair | null): void {
    this.folder &&= { ...this.folder, entries: this.entries };
    this.pair = pair;
    this.firstPhoto = null;
  }
}

function updated({ id, title }: FolderEntry, pair: EditedPair): FolderEntry {
  const { document } = pair;
  return {
    id,
    title,
    status: document.status,
    styles: stylesOf(document),
    ...(isEdited(pair) && { edited: true }),
  };
}

export const workspace = new Workspace();
