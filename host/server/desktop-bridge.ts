/** What Electron's preload offers the window as `window.pairfitDesktop`. Types only. */
import type { ChosenFile } from "./contract.ts";

/** One of the window's actions, as the native menu shows it. */
export interface MenuAction {
  readonly id: string;
  readonly label: string;
  readonly menu: "File" | "Edit" | "View" | "Structure" | "Review" | "Help";
  /** Neighbours with different groups have a separator between them. */
  readonly group: string;
  /** In Electron's notation, for showing only: the window handles keys itself. */
  readonly accelerator: string | null;
  readonly enabled: boolean;
  readonly checked: boolean | null;
}

export interface DesktopBridge {
  /** A native dialog. Empty if the user cancels. */
  chooseToOpen(what: "files" | "photo" | "masks" | "folder"): Promise<ChosenFile[]>;
  chooseToSave(suggestedName: string): Promise<ChosenFile | null>;
  chooseDropped(files: File[]): Promise<ChosenFile[]>;
  setMenu(actions: MenuAction[]): void;
  onMenuAction(listener: (id: string) => void): void;
  /** Files from the recent list, the OS or a second launch. */
  onOpenFiles(listener: (files: ChosenFile[]) => void): void;
  /** The window closes once the listener has settled; it resolves to false if work is not safe. */
  onClosing(listener: () => Promise<boolean>): void;
}
