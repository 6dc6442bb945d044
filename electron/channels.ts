/** Every message between the preload and the main process. Types only. */
import type { ChosenFile } from "../host/server/contract.ts";
import type { DesktopBridge } from "../host/server/desktop-bridge.ts";

/** What the window may ask of the main process. */
export interface Requests {
  chooseToOpen: DesktopBridge["chooseToOpen"];
  chooseToSave: DesktopBridge["chooseToSave"];
  chooseDropped(paths: string[]): Promise<ChosenFile[]>;
  setMenu: DesktopBridge["setMenu"];
  /** The window now hears this notice. */
  listening(notice: keyof Notices): void;
  /** The answer to `closing`. */
  answerClosing(isWorkSafe: boolean): void;
}

/** What the main process tells the window. */
export interface Notices {
  menuAction: string;
  openFiles: ChosenFile[];
  closing: null;
}
