import type { MenuItemConstructorOptions as Item } from "electron";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import type { MenuAction } from "../../host/server/desktop-bridge.ts";
import { startApp, until } from "./start-app.ts";

function action(id: string, menu: MenuAction["menu"], more: Partial<MenuAction> = {}) {
  return {
    id,
    label: id,
    menu,
    group: "",
    accelerator: null,
    enabled: true,
    checked: null,
    ...more,
  };
}

const ACTIONS = [
  action("open", "File", { accelerator: "CmdOrCtrl+O" }),
  action("export", "File", { group: "out", label: "Save & export" }),
  action("undo", "Edit", { accelerator: "CmdOrCtrl+Z", enabled: false }),
  action("lasso", "Edit", { group: "tools", accelerator: "L", checked: true }),
];

async function startWithMenu(platform: NodeJS.Platform) {
  const app = await startApp({ platform });
  const { menuItem: find, menuItems: items } = app;
  const names = (menu: string) =>
    (find(menu).submenu as Item[]).map(({ label, role, type }) => label ?? role ?? type);
  app.bridge.setMenu(ACTIONS);
  await until(() => find("open"));
  return { ...app, items, find, names };
}

test("the menu shows the page's actions, and leaves their keys to the page", async () => {
  const { system, names, find, items, click } = await startWithMenu("win32");
  expect(system.menus.at(-1)!.map(({ label }) => label)).toEqual([
    "&File",
    "&Edit",
    "&View",
    "&Help",
  ]);
  expect(names("&File").join()).toBe("open,Open recent,separator,Save && export,separator,quit");
  expect(names("&Edit").join()).toBe("undo,separator,cut,copy,paste,separator,lasso");
  expect(find("lasso")).toMatchObject({
    accelerator: "L",
    registerAccelerator: false,
    type: "checkbox",
  });
  expect(find("undo").enabled).toBe(false);
  expect(items().filter(({ role }) => /reload|zoom|viewMenu|undo/i.test(role ?? ""))).toEqual([]);
  click(find("Third-party licences"));
  expect(system.openedPaths.map(existsSync)).toEqual([true]);
});

test("on macOS, no plain key is taken from text fields", async () => {
  const { system, find } = await startWithMenu("darwin");
  expect(system.menus.at(-1)![0].role).toBe("appMenu");
  expect(find("lasso").accelerator).toBeUndefined();
  expect(find("undo").accelerator).toBe("CmdOrCtrl+Z");
});

test("on macOS, a native dialog gets ⌘Z, and the pair behind it gets nothing", async () => {
  const { system, window, bridge, find, click } = await startWithMenu("darwin");
  const listener = vi.fn();
  bridge.onMenuAction(listener);
  window.emit("sheet-begin");
  click(find("undo"));
  click(find("open"));
  window.emit("sheet-end");
  click(find("export"));
  await until(() => listener.mock.lastCall);
  expect(listener).toHaveBeenCalledExactlyOnceWith("export");
  expect(system.sentToFirstResponder).toEqual(["undo:"]);
});

test("a click runs the action in the page, which alone decides the tick", async () => {
  const { bridge, find, click } = await startWithMenu("linux");
  const listener = vi.fn();
  bridge.onMenuAction(listener);
  const flipped = { ...find("lasso"), checked: false };
  click(flipped);
  await until(() => listener.mock.lastCall);
  expect(listener).toHaveBeenCalledExactlyOnceWith("lasso");
  expect(flipped.checked).toBe(true);
});

test("an open menu is not replaced by an equal one", async () => {
  const { system, invoke } = await startWithMenu("linux");
  const count = system.menus.length;
  await invoke("setMenu", [ACTIONS]);
  expect(system.menus).toHaveLength(count);
});

test("a file or two photos that were opened are listed as recent, reopen and can be forgotten", async () => {
  const { system, bridge, api, table, find, names, click } = await startWithMenu("darwin");
  const path = table("R&D.csv");
  system.answers = [[path]];
  await api.openPair(...(await bridge.chooseToOpen("files")));
  await until(() => find("Open recent").enabled);
  expect(names("Open recent")[0]).toMatch(/^R&&D\.csv — /);
  expect(system.recentDocuments).toEqual([path]);

  const reopened = new Promise((resolve) => bridge.onOpenFiles(resolve));
  click(find(names("Open recent")[0]!));
  expect(await reopened).toMatchObject([{ name: "R&D.csv" }]);

  const photos = ["ramps.bmp", "ramps.ppm"];
  system.answers = [photos.map((name) => join(import.meta.dirname, "../fixtures/photos", name))];
  await api.openPair(...(await bridge.chooseToOpen("files")));
  const both = await until(() => names("Open recent").find((name) => name!.includes(" + ")));
  expect(names("Open recent").slice(0, 2)).toEqual([
    expect.stringMatching(/^ramps\.bmp \+ ramps\.ppm — .*photos$/),
    expect.stringMatching(/^R&&D\.csv — /),
  ]);
  const reopenedBoth = new Promise((resolve) => bridge.onOpenFiles(resolve));
  click(find(both));
  expect(await reopenedBoth).toMatchObject(photos.map((name) => ({ name })));

  click(find("Clear recent files"));
  await until(() => !find("Open recent").enabled);
  expect(system.recentDocuments).toEqual([]);
});

test("on Windows the app has the installer's id, which the taskbar's recent files need", async () => {
  const { system } = await startApp({ platform: "win32" });
  const config = readFileSync(new URL("../../electron-builder.yml", import.meta.url), "utf8");
  expect(config).toContain(`appId: ${system.appUserModelId}\n`);
});
