import { BrowserWindow, dialog, Menu, nativeTheme } from "electron";
import { ICON_FILE, PRELOAD_FILE } from "./built-files.ts";
import { APP_URL } from "./scheme.ts";

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    // Under this name Electron remembers the bounds, and keeps them on a display that still exists.
    name: "main",
    windowStatePersistence: true,
    title: "Pairfit",
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    // Windows and macOS take the icon from the packaged app.
    ...(process.platform === "linux" && { icon: ICON_FILE }),
    // It shows until the page has painted.
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#1a1b1f" : "#fafafb",
    webPreferences: {
      preload: PRELOAD_FILE,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on("context-menu", (_event, { isEditable }) => {
    if (!isEditable) return;
    Menu.buildFromTemplate([{ role: "cut" }, { role: "copy" }, { role: "paste" }]).popup({
      window,
    });
  });
  window.webContents.on("render-process-gone", (_event, { reason }) => {
    if (reason !== "clean-exit") void offerToReload(window);
  });
  return window;
}

export function loadPage(window: BrowserWindow): void {
  window.loadURL(APP_URL).catch((error: Error) => {
    // Closing the window while it loads is no fault.
    if (!window.isDestroyed()) dialog.showErrorBox("Pairfit could not start", error.message);
  });
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
}

async function offerToReload(window: BrowserWindow): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: "error",
    message: "The window has stopped working.",
    detail: "Your work is kept up to its last save, and the first screen will list it.",
    buttons: ["Reload", "Quit"],
    cancelId: 1,
    noLink: true,
  });
  if (window.isDestroyed()) return;
  if (response === 0) loadPage(window);
  else window.close();
}
