import type { MenuItem, MenuItemConstructorOptions as Item } from "electron";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

vi.mock("electron", () => {
  throw new Error("The real electron package would start a download");
});

interface Launch {
  /** As `process.argv` holds them, after the program. */
  args?: string[];
  isPackaged?: boolean;
  platform?: NodeJS.Platform;
  isRunningAlready?: boolean;
}

/** Loads the main script afresh against the stand-in, with a real host. The app is not yet ready. */
export async function loadApp({ args = [], isPackaged = true, ...launch }: Launch = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pairfit-shell-"));
  vi.resetModules();
  const electron = await import("./stand-in/electron.ts");
  const { becomeReady } = await import("./stand-in/desktop.ts");
  vi.doMock("electron", () => electron);
  vi.stubEnv("PAIRFIT_HOME", join(folder, "home"));
  const { argv, platform } = process;
  const pretend = (facts: object) =>
    Object.entries(facts).forEach(([name, value]) =>
      Object.defineProperty(process, name, { value, configurable: true }),
    );
  pretend({ argv: ["pairfit", ...args], defaultApp: !isPackaged });
  electron.system.isRunningAlready = launch.isRunningAlready ?? false;
  onTestFinished(async () => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
    pretend({ argv, platform });
    for (const window of electron.system.windows) window.webContents.isGone = true;
    electron.app.quit();
    await until(() => electron.system.hasEnded);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  await import("../../electron/main.ts");
  pretend({ platform: launch.platform ?? platform });

  /** Writes a small table of points, and gives its path. */
  function table(name: string) {
    writeFileSync(join(folder, name), "x,y\n0,0\n1,1\n2,2\n");
    return join(folder, name);
  }
  return { ...electron, becomeReady, folder, table };
}

export async function startApp(launch?: Launch) {
  const loaded = await loadApp(launch);
  const menuItems = () => flatten(loaded.system.menus.at(-1)!);
  return {
    ...loaded,
    ...(await loaded.becomeReady()),
    menuItems,
    menuItem: (name: string) => menuItems().find(({ id, label }) => id === name || label === name)!,
    click: (item: Item) => item.click!(item as unknown as MenuItem, undefined, {}),
  };
}

function flatten(items: Item[]): Item[] {
  return items.flatMap((item) => [item, ...flatten((item.submenu as Item[]) ?? [])]);
}

export function until<Value>(condition: () => Value) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 5 });
}
