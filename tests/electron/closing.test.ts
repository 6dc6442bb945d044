import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { startApp, until } from "./start-app.ts";

async function startWithWork(save: () => Promise<boolean>) {
  const app = await startApp();
  app.bridge.onClosing(save);
  await setImmediate();
  return app;
}

test.each(["close", "quit"])(
  "%s waits until the page has saved, then ends the app",
  async (way) => {
    const saves: ((isSafe: boolean) => void)[] = [];
    const { app, window, system } = await startWithWork(
      () => new Promise((end) => saves.push(end)),
    );
    const leave = way === "close" ? () => window.close() : app.quit;
    leave();
    leave();
    await until(() => saves.length > 0);
    expect(window.isDestroyed()).toBe(false);
    saves[0](true);
    await until(() => system.hasEnded);
    expect(saves).toHaveLength(1);
    expect(system.dialogs).toEqual([]);
  },
);

test.each(["query-session-end", "shutdown"])(
  "%s is held up until the page has saved",
  async (name) => {
    const saves: ((isSafe: boolean) => void)[] = [];
    const { window, powerMonitor, system } = await startWithWork(
      () => new Promise((end) => saves.push(end)),
    );
    const event = { preventDefault: vi.fn() };
    (name === "shutdown" ? powerMonitor : window).emit(name, event);
    expect(event.preventDefault).toHaveBeenCalled();
    await until(() => saves.length > 0);
    expect(system.hasEnded).toBe(false);
    saves[0](true);
    await until(() => system.hasEnded);
  },
);

test.each([
  ["is not safe", async () => false],
  ["fails to save", () => Promise.reject(new Error("No answer from the host"))],
])("work that %s is given up only by the user", async (_, save) => {
  const { window, system } = await startWithWork(save);
  system.answers = [["Keep open"], ["Close anyway"]];
  window.close();
  await until(() => system.dialogs.length === 1);
  await setImmediate();
  expect(window.isDestroyed()).toBe(false);
  window.close();
  await until(() => system.hasEnded);
  expect(system.dialogs).toHaveLength(2);
});

test("a page that hangs cannot hold the window for ever", async () => {
  const { window, system } = await startWithWork(() => new Promise(() => {}));
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  system.answers = [["Close anyway"]];
  window.close();
  await vi.runOnlyPendingTimersAsync();
  expect(window.isDestroyed()).toBe(true);
});

test("a page that crashed can be reloaded, and is not asked to save", async () => {
  const { window, system } = await startWithWork(() => new Promise(() => {}));
  system.answers = [["Reload"], ["Quit"]];
  window.webContents.emit("render-process-gone", {}, { reason: "oom" });
  await until(() => window.loaded.length === 2);
  window.webContents.emit("render-process-gone", {}, { reason: "oom" });
  await until(() => system.hasEnded);
  expect(system.dialogs).toHaveLength(2);
});
