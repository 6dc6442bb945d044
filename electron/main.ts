/** The desktop shell: one window on the host's API. The app quits when that window closes. */
import { app, dialog, session } from "electron";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { createHost, type Host } from "../host/server/create-host.ts";
import { defaultDataFolder } from "../host/storage/data-folder.ts";
import manifest from "../package.json" with { type: "json" };
import { ICON_FILE, UNPACKED_FOLDER } from "./built-files.ts";
import { guardClosing } from "./closing.ts";
import { FileChooser } from "./file-chooser.ts";
import { lockDownContents, lockDownSession } from "./lock-down.ts";
import { keepMenu } from "./menu.ts";
import { claimSingleInstance, onFilesNamed, pathsOnCommandLine } from "./named-files.ts";
import { Page } from "./page.ts";
import { mountHost, registerScheme } from "./scheme.ts";
import { bringToFront, createWindow, loadPage } from "./window.ts";

/** `appId` in electron-builder.yml. */
const APP_ID = manifest.desktopName.replace(/\.desktop$/, "");

/** Chromium's files and the single-instance lock go with the rest, so `PAIRFIT_HOME` moves them all. */
function useDataFolder(): void {
  const folder = join(defaultDataFolder(), "desktop");
  try {
    mkdirSync(folder, { recursive: true });
    app.setPath("userData", folder);
  } catch {
    // Electron's own folder will do. The window warns as soon as it cannot save a draft.
  }
}

/** @returns A function that opens files in the window. */
function openWindow(host: Host, firstPath: string | undefined): (paths: string[]) => Promise<void> {
  lockDownSession(session.defaultSession);
  mountHost(host);
  // The installer's shortcut has this id. Without it, the taskbar keeps no recent files for the app.
  if (process.platform === "win32") app.setAppUserModelId(APP_ID);
  const window = createWindow();
  const page = new Page(window.webContents);
  const chooser = new FileChooser(window, host, firstPath);

  async function open(paths: string[]): Promise<void> {
    bringToFront(window);
    if (paths.length > 0) page.tell("openFiles", await chooser.take(paths));
  }

  page.answer("chooseToOpen", (what) => chooser.askToOpen(what));
  page.answer("chooseToSave", (suggestedName) => chooser.askToSave(suggestedName));
  page.answer("chooseDropped", (paths) => chooser.take(paths));
  keepMenu(window, page, host, open);
  guardClosing(window, page);
  loadPage(window);
  return open;
}

function finishSavesBeforeQuitting(host: Host): void {
  app.once("will-quit", (event) => {
    event.preventDefault();
    // Electron ignores `quit` until it has seen that this one was prevented.
    void host.close().finally(() => setImmediate(() => app.quit()));
  });
}

function start(paths: string[]): void {
  const host = createHost({ files: paths, builtFolder: UNPACKED_FOLDER });
  registerScheme();
  app.setAboutPanelOptions({
    applicationName: manifest.productName,
    applicationVersion: manifest.version,
    copyright: "© The Pairfit authors. MIT licence.",
    iconPath: ICON_FILE,
  });
  app.on("web-contents-created", (_event, contents) => lockDownContents(contents));
  finishSavesBeforeQuitting(host);

  // Not `await`: the app gets ready only once this module has finished loading.
  const opener = app.whenReady().then(() => openWindow(host, paths.at(0)));
  onFilesNamed(async (named) => (await opener)(named));
  opener.catch((error: Error) => {
    // Electron would only log it, and stay alive with no window, holding the single-instance lock.
    dialog.showErrorBox("Pairfit could not start", error.stack ?? error.message);
    app.exit(1);
  });
}

useDataFolder();
const paths = pathsOnCommandLine();
if (claimSingleInstance(paths)) start(paths);
else app.quit();
