import type * as Real from "electron";
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import type { DesktopBridge } from "../../../host/server/desktop-bridge.ts";
import { apiClient } from "../../support/api-client.ts";
import { app, system } from "./electron.ts";

/** Makes the app ready, once its main script has loaded, and plays the part of its window. */
export async function becomeReady() {
  system.isReady = true;
  app.emit("ready");
  await setImmediate();
  const [window] = system.windows;
  const [url] = window.loaded;

  /** Sends as `ipcRenderer.invoke` does; `from` changes who seems to be sending. */
  async function invoke(channel: string, args: unknown[], from: object = {}) {
    const event = { sender: window.webContents, senderFrame: { url, parent: null }, ...from };
    const handler = system.channels.get(channel)!;
    const copies = structuredClone(args);
    await setImmediate();
    return structuredClone(await handler(event as unknown as Real.IpcMainInvokeEvent, ...copies));
  }

  const api = apiClient(async (path, init) => {
    const address = new URL(path, url);
    return system.protocols.get(address.protocol.slice(0, -1))!(new Request(address, init));
  });

  /** Runs the built preload as the sandbox does: as a script that can require only `electron`. */
  function runPreload() {
    const world: Record<string, DesktopBridge> = {};
    const electron = {
      contextBridge: {
        exposeInMainWorld: (name, bridge) => void (world[name] = bridge),
      } satisfies Partial<Real.ContextBridge>,
      ipcRenderer: Object.assign(window.webContents.toPage, {
        invoke: (channel, ...args) => invoke(channel, args),
      } satisfies Partial<Real.IpcRenderer>),
      webUtils: {
        getPathForFile: (file) => (file as { path?: string }).path ?? "",
      } satisfies Real.WebUtils,
    };
    function require(name: string) {
      if (name !== "electron") throw new Error(`A sandboxed preload cannot require ${name}`);
      return electron;
    }
    runInNewContext(readFileSync(window.options.webPreferences!.preload!, "utf8"), { require });
    return world.pairfitDesktop;
  }

  return { window, invoke, api, bridge: runPreload() };
}
