/** Each worker has one server, one page and one photo scene. A test may have a folder. */
import { test as base, expect } from "@playwright/test";
import { randomUUID } from "node:crypto";
import { mkdir, mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { startServer } from "../../support/run-cli.ts";
import { App } from "./app.ts";
import { photoScene } from "./scenes.ts";

export { expect };

export const test = base.extend({
  scratch: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
    async ({}, use) => {
      const scratch = await realpath(await mkdtemp(join(tmpdir(), "pairfit-browser-")));
      await mkdir(join(scratch, "files"));
      await use(scratch);
      await rm(scratch, { recursive: true, force: true });
    },
    { scope: "worker" },
  ],

  server: [
    async ({ scratch }, use) => {
      const server = await serve(scratch, "home");
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],

  corner: [
    ({ scratch }, use) => photoScene(join(scratch, "corner")).then(use),
    { scope: "worker" },
  ],

  sharedPage: [
    async ({ browser }, use) => use(await (await browser.newContext()).newPage()),
    { scope: "worker" },
  ],

  /** Options for a page that no other test sees, if a test changes what `page` does not put back. */
  ownPage: [null, { option: true }],

  /** Drawing and decoding them is costly, so a test that looks at them must ask for them. */
  thumbnails: [false, { option: true }],

  /** Playwright's own `reuseContext` loads several pages between two tests to empty the context. */
  async page({ browser, sharedPage, ownPage, thumbnails, viewport }, use) {
    const page = ownPage ? await browser.newPage(ownPage) : sharedPage;
    const uncaught: Error[] = [];
    page.on("pageerror", (error) => uncaught.push(error));
    const protocol = await page.context().newCDPSession(page);
    await protocol.send("Network.enable");
    await protocol.send("Network.setBlockedURLs", { urls: thumbnails ? [] : ["*/thumbnails/*"] });
    await use(page);
    await protocol.detach();
    await (ownPage ? page.close() : reset(page, viewport));
    expect(uncaught).toEqual([]);
  },

  /** An empty folder that the picker shows. */
  async folder({ scratch }, use) {
    const path = await mkdtemp(join(scratch, "files", "pairs-"));
    const write = (...files) =>
      Promise.all(files.map(({ name, bytes }) => writeFile(join(path, name), bytes)));
    await use({ path, name: basename(path), write });
  },

  app: ({ page, server }, use) => openWindow(page, server, use),

  /** For photos, where masks are beside the point: each edit would have them worked out again. */
  appWithoutMasks: ({ page, server }, use) =>
    openWindow(page, server, use, { masks: false, outlines: false, figureSide: 1200 }),
});

async function reset(page, viewport) {
  await page.removeAllListeners(undefined, { behavior: "ignoreErrors" });
  await page.goto("about:blank");
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await page.context().clearCookies();
  await page.context().clearPermissions();
  await page.emulateMedia({ colorScheme: "light" });
  await page.setViewportSize(viewport);
  await page.mouse.move(-1, -1);
}

async function openWindow(page, server, use, preferences?: object) {
  const scripts = [
    await page.addInitScript(stopSlowTimers),
    await page.addInitScript(resetStorage, { visit: randomUUID(), preferences }),
  ];
  await page.goto(server.url.href);
  await expect(page.getByRole("region", { name: "Demos" })).toBeVisible();
  await use(new App(page));
  for (const script of scripts) await script.dispose();
}

/**
 * The last test's page notes what it had open as it goes, so the next test empties the storage.
 * A reload within a test keeps it.
 */
function resetStorage({ visit, preferences }) {
  if (location.protocol !== "http:" || sessionStorage.getItem("visit") === visit) return;
  for (const storage of [sessionStorage, localStorage]) storage.clear();
  sessionStorage.setItem("visit", visit);
  if (preferences) localStorage.setItem("pairfit.preferences", JSON.stringify(preferences));
}

/**
 * After some seconds news passes and a folder is listed again, which would happen at another step of
 * a test on a busy machine. A test has the folder listed with a focus event.
 */
function stopSlowTimers() {
  const { setTimeout } = window;
  window.setTimeout = (run, ms, ...rest) => (ms >= 2000 ? 0 : setTimeout(run, ms, ...rest));
}

/** A server of the worker's files that keeps its drafts in `home`. */
export function serve(scratch: string, home: string, files: string[] = [], port = "0") {
  const root = join(scratch, "files");
  return startServer([...files, "--port", port, "--root", root], root, join(scratch, home));
}
