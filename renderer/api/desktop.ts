import type { DesktopBridge } from "../../host/server/desktop-bridge.ts";

declare global {
  interface Window {
    readonly pairfitDesktop?: DesktopBridge;
  }
}

/** Undefined in a browser. */
export const desktop = window.pairfitDesktop;
