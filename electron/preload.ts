/** Runs in the sandbox, so it is bundled into one CommonJS file and uses nothing of Node. */
import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { DesktopBridge } from "../host/server/desktop-bridge.ts";
import type { Notices, Requests } from "./channels.ts";

function request<Name extends keyof Requests>(
  name: Name,
  argument: Parameters<Requests[Name]>[0],
): Promise<Awaited<ReturnType<Requests[Name]>>> {
  return ipcRenderer.invoke(name, argument);
}

/** The listener never gets the IPC event, which would hand `ipcRenderer` to the page. */
function listen<Name extends keyof Notices>(
  name: Name,
  listener: (payload: Notices[Name]) => void,
): void {
  ipcRenderer.on(name, (_event, payload: Notices[Name]) => listener(payload));
  void request("listening", name);
}

function pathOf(file: File): string {
  const path = webUtils.getPathForFile(file);
  if (path) return path;
  throw new Error(
    `${file.name} is not a file on this computer. Save it, then drop the saved file.`,
  );
}

const bridge: DesktopBridge = {
  chooseToOpen: (what) => request("chooseToOpen", what),
  chooseToSave: (suggestedName) => request("chooseToSave", suggestedName),
  chooseDropped: async (files) => request("chooseDropped", files.map(pathOf)),
  setMenu: (actions) => void request("setMenu", actions),
  onMenuAction: (listener) => listen("menuAction", listener),
  onOpenFiles: (listener) => listen("openFiles", listener),
  onClosing: (listener) =>
    listen("closing", async () => request("answerClosing", await listener().catch(() => false))),
};

contextBridge.exposeInMainWorld("pairfitDesktop", bridge);
