import { app, Menu, shell, type BrowserWindow } from "electron";
import { isDeepStrictEqual } from "node:util";
import type { Host } from "../host/server/create-host.ts";
import { LICENCES_FILE } from "./built-files.ts";
import { menuTemplate, type MenuCommands, type MenuContents } from "./menu-template.ts";
import type { Page } from "./page.ts";

/** Cocoa's names for the actions whose keys a text field needs. */
const TEXT_SELECTORS: Partial<Record<string, string>> = {
  undo: "undo:",
  redo: "redo:",
  "select-all": "selectAll:",
};

/** Keeps the native menu in step with the page's actions and the host's recent files. */
export function keepMenu(
  window: BrowserWindow,
  page: Page,
  host: Host,
  open: (paths: string[]) => void,
): void {
  // On macOS a dialog is a sheet of the window, and the keys typed in it still go to the menu.
  let sheets = 0;
  window.on("sheet-begin", () => sheets++);
  window.on("sheet-end", () => (sheets = Math.max(0, sheets - 1)));

  const commands: MenuCommands = {
    runAction(id) {
      const selector = TEXT_SELECTORS[id];
      if (sheets === 0) page.tell("menuAction", id);
      else if (selector) Menu.sendActionToFirstResponder(selector);
    },
    openRecent: (paths) => open([...paths]),
    clearRecent: () => void host.clearRecent(),
    showLicences: () => void shell.openPath(LICENCES_FILE),
  };
  let shown: MenuContents | undefined;

  function show(change: Partial<MenuContents>): void {
    const contents = { actions: [], recent: [], ...shown, ...change };
    // Setting a menu closes the one that is open.
    if (isDeepStrictEqual(contents, shown)) return;
    shown = contents;
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(contents, commands)));
  }

  show({});
  page.answer("setMenu", (actions) => show({ actions }));
  void host.recentEntries().then((recent) => show({ recent }));
  host.onRecentChange((recent) => {
    show({ recent });
    tellSystem(recent.filter((paths) => paths.length === 1).flat());
  });
}

/** For the Dock's menu and the taskbar's jump list. */
function tellSystem([newest]: readonly string[]): void {
  if (process.platform === "linux") return;
  if (newest) app.addRecentDocument(newest);
  else app.clearRecentDocuments();
}
