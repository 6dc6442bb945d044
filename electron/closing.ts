import { dialog, powerMonitor, type BrowserWindow } from "electron";
import type { Page } from "./page.ts";

/** A page that has not answered after this long is taken to hang. A large save takes a second or two. */
const PATIENCE_MS = 10_000;

/** Holds the window open until the page has saved its work, or the user gives it up. */
export function guardClosing(window: BrowserWindow, page: Page): void {
  let state: "open" | "asking" | "cleared" = "open";
  let hearAnswer: ((isWorkSafe: boolean) => void) | undefined;
  page.answer("answerClosing", (isWorkSafe) => hearAnswer?.(isWorkSafe));

  function askPage(): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(false), PATIENCE_MS);
      hearAnswer = (isWorkSafe) => {
        clearTimeout(timer);
        resolve(isWorkSafe);
      };
      page.tell("closing", null);
    });
  }

  window.on("close", async (event) => {
    if (state === "cleared" || !page.hears("closing")) return;
    event.preventDefault();
    if (state === "asking") return;
    state = "asking";
    const mayClose = (await askPage()) || (await userGivesUp(window));
    state = mayClose ? "cleared" : "open";
    if (mayClose) window.close();
  });
  // The end of the session sends no `close`. The system goes on with it once the app has quit.
  const closeFirst = (event?: { preventDefault(): void }): void => {
    event?.preventDefault();
    if (!window.isDestroyed()) window.close();
  };
  // Windows sends the first, and Linux and macOS the second, whose typings lack its event.
  window.on("query-session-end", closeFirst);
  powerMonitor.on("shutdown", closeFirst);
  // The page's own `beforeunload` is for browsers. Here it would keep the window open in silence.
  window.webContents.on("will-prevent-unload", (event) => event.preventDefault());
}

async function userGivesUp(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: "warning",
    message: "Your latest edits have not been saved.",
    detail: "Keep the window open to save them somewhere else.",
    buttons: ["Keep open", "Close anyway"],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}
