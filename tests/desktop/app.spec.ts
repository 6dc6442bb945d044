/** The real Electron, for machines that have its binary: `npm run test:electron`. */
import { _electron, expect, test, type ElectronApplication } from "@playwright/test";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { writeCornerPhotos } from "../support/demo-photos.ts";
import { markAllAsOutliers, structuresIn, writeLines } from "../support/desktop-steps.ts";

const ROOT = join(import.meta.dirname, "../..");
const running = new Set<ElectronApplication>();

const folder = () => test.info().outputPath();
const environment = () => ({ ...process.env, PAIRFIT_HOME: join(folder(), "home") });

async function launch(...files: string[]) {
  const app = await _electron.launch({ args: [ROOT, ...files], env: environment() });
  running.add(app);
  app.on("close", () => running.delete(app));
  return { app, page: await app.firstWindow() };
}

function clickMenu(app: ElectronApplication, id: string) {
  return expect(() =>
    app.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu()?.getMenuItemById(id);
      if (!item?.enabled) throw new Error(`${id} is not enabled`);
      item.click();
    }, id),
  ).toPass();
}

async function closeWindow(app: ElectronApplication) {
  const ended = app.waitForEvent("close");
  await app.evaluate(({ BrowserWindow }) => {
    setTimeout(() => BrowserWindow.getAllWindows()[0].close());
  });
  await ended;
}

test.beforeEach(() => void mkdirSync(folder(), { recursive: true }));
test.afterEach(() => Promise.all([...running].map((app) => app.close())));

test("photos on the command line are matched and fitted, in a page that has no Node", async () => {
  const { page } = await launch(...(await writeCornerPhotos(folder())));
  await expect(structuresIn(page)).toHaveCount(5);
  expect(page.url()).toBe("app://pairfit/");
  expect(await page.evaluate("[typeof require, typeof process]")).toEqual([
    "undefined",
    "undefined",
  ]);
  expect(await page.evaluate("open('about:blank')")).toBeNull();
  expect(await page.evaluate("Notification.requestPermission()")).toBe("denied");
});

test("an edit through the menu is saved, even if the window closes at once", async () => {
  const [table, project] = [writeLines(folder()), join(folder(), "lines.pairfit")];
  const { app, page } = await launch();
  await app.evaluate(
    ({ dialog }, [table, project]) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [table] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: project });
    },
    [table, project],
  );
  await clickMenu(app, "open");
  await expect(structuresIn(page)).toHaveCount(3);
  await clickMenu(app, "save-as");
  await expect.poll(() => existsSync(project)).toBe(true);
  await markAllAsOutliers(page, (id) => clickMenu(app, id));
  await closeWindow(app);
  expect(new Set(JSON.parse(readFileSync(project, "utf8")).labels)).toEqual(new Set([0]));
});

test("a second launch opens its file in the first window", async () => {
  const { app, page } = await launch();
  const binary = await app.evaluate(() => process.execPath);
  // Playwright starts the first with this switch too: CI machines may not allow the sandbox.
  const args = ["--no-sandbox", ROOT, writeLines(folder())];
  await promisify(execFile)(binary, args, { env: environment() });
  await expect(structuresIn(page)).toHaveCount(3);
  expect(app.windows()).toHaveLength(1);
});

test("the window's size is remembered", async () => {
  const sizeOf = (app: ElectronApplication) =>
    app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
  const first = await launch();
  await first.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setSize(940, 600),
  );
  await expect.poll(() => sizeOf(first.app)).toEqual([940, 600]);
  await closeWindow(first.app);
  const second = await launch();
  await expect.poll(() => sizeOf(second.app)).toEqual([940, 600]);
});
