import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { loadApp, startApp, until } from "./start-app.ts";

const named = (...names: string[]) => names.map((name) => expect.objectContaining({ name }));

test.each([
  { isPackaged: true, args: ["--no-sandbox", "a.jpg", pathToFileURL("é b.jpg").href] },
  { isPackaged: false, args: ["--inspect=0", ".", "a.jpg", resolve("é b.jpg")] },
])("files on the command line open at the start (packaged: $isPackaged)", async (launch) => {
  const { api } = await startApp(launch);
  const { files } = await api.call("start", {});
  expect(files).toEqual(named("a.jpg", "é b.jpg"));
  expect(files.map(({ place }) => place)).toEqual([process.cwd(), process.cwd()]);
});

test("a second launch hands its files to the first and quits", async () => {
  const second = await loadApp({ args: ["pair.pairfit"], isRunningAlready: true });
  expect(second.system).toMatchObject({ hasEnded: true, windows: [] });
  expect(dirname(second.system.paths.userData)).toBe(join(second.folder, "home"));

  const { app, window, bridge } = await startApp();
  const listener = vi.fn();
  bridge.onOpenFiles(listener);
  window.state = "minimised";
  app.emit("second-instance", {}, [], "/elsewhere", second.system.sentToFirstInstance);
  await until(() => listener.mock.lastCall);
  expect(listener).toHaveBeenCalledExactlyOnceWith(named("pair.pairfit"));
  expect(window.state).toBe("focused");
});

test("files that macOS names before the app is ready arrive together, once the page listens", async () => {
  const { app, isPrevented, becomeReady } = await loadApp();
  expect(isPrevented(app, "open-file", "/photos/a.jpg")).toBe(true);
  isPrevented(app, "open-file", "/photos/b.jpg");
  const { bridge, window } = await becomeReady();
  await until(() => window.state === "focused");
  const listener = vi.fn();
  bridge.onOpenFiles(listener);
  await until(() => listener.mock.lastCall);
  expect(listener).toHaveBeenCalledExactlyOnceWith(named("a.jpg", "b.jpg"));
});

test("a file is opened and saved through dialogs that start where the user last was", async () => {
  const { system, bridge, api, table, folder } = await startApp();
  expect(await bridge.chooseToOpen("files")).toEqual([]);
  expect(await bridge.chooseToSave("points.pairfit")).toBeNull();

  system.answers = [[table("points.csv")], [join(folder, "kept")]];
  const { id, document, history } = await api.openPair(...(await bridge.chooseToOpen("files")));
  const target = await bridge.chooseToSave("points.pairfit");
  await api.call("saveAs", { pair: id, document, history, target: target!.id });
  expect(existsSync(join(folder, "kept.pairfit"))).toBe(true);
  expect(system.dialogs[0]).toMatchObject({
    defaultPath: "/home/user",
    filters: { 0: { extensions: expect.arrayContaining(["jpg", "heic", "mat", "pairfit"]) } },
  });
  expect(system.dialogs[3]).toMatchObject({ defaultPath: join(folder, "points.pairfit") });
});

test("adding an extension never replaces a file unasked", async () => {
  const { system, bridge, table } = await startApp();
  const bare = table("points.csv").replace(/\.csv$/, "");
  system.answers = [[bare], ["Cancel"], [bare], ["Replace"]];
  expect(await bridge.chooseToSave("out.csv")).toBeNull();
  expect(await bridge.chooseToSave("out.csv")).toMatchObject({ name: "points.csv" });
});

test("a dropped file is opened by its path, and one without a path is explained", async () => {
  const { bridge, api, table } = await startApp();
  const file = Object.assign(new File([], "points.csv"), { path: table("points.csv") });
  const pair = await api.openPair(...(await bridge.chooseDropped([file])));
  expect(pair.document.points.count).toBe(3);
  await expect(bridge.chooseDropped([new File([], "web.png")])).rejects.toThrow(
    "web.png is not a file on this computer",
  );
});
