import { app, Menu, shell } from "electron";
import { isDeepStrictEqual } from "node:util";
import type { Host } from "../host/create-host.ts";
import { LICENCES_FILE } from "./built-files.ts";
import { menuTemplate, type MenuCommands, type MenuContents } from "./menu-template.ts";
import type { Page } from "./page.ts";

/** Keeps the native menu in step with the page's actions and the host's recent files. */
export function keepMenu(page: Page, host: Host, open: (paths: string[]) => void): void {
  const commands: MenuCommands = {
    runAction: (id) => page.tell("menuAction", id),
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
  host.onRecentChange((paths, recent) => {
    show({ recent });
    tellSystem(paths);
  });
}

/** For the Dock's menu and the taskbar's jump list. */
function tellSystem([newest]: readonly string[]): void {
  if (process.platform === "linux") return;
  if (newest) app.addRecentDocument(newest);
  else app.clearRecentDocuments();
}
