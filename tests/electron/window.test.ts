/** The built page and preload in Chromium, joined to the main script through the stand-in. */
import { serve } from "@hono/node-server";
import { chromium, expect as expectOfPage } from "@playwright/test";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/chromium.ts";
import { markAllAsOutliers, structuresIn, writeLines } from "../support/desktop-steps.ts";
import { startApp, until } from "./start-app.ts";

/** The preload's `electron`, made of a binding into Node and of DOM events out of it. */
const PRELOAD_ELECTRON = `{
  contextBridge: { exposeInMainWorld: (name, bridge) => (window[name] = bridge) },
  ipcRenderer: {
    invoke: (channel, ...args) => invokeMain(channel, args),
    on: (channel, listener) => addEventListener(channel, ({ detail }) => listener({}, detail)),
  },
}`;

async function openInChromium({ api, invoke, window }: Awaited<ReturnType<typeof startApp>>) {
  const server = serve({
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      const body = request.method === "POST" ? await request.text() : null;
      return api.send(pathname + search, { method: request.method, body });
    },
    hostname: "127.0.0.1",
    port: 0,
    overrideGlobalObjects: false,
  });
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  await page.exposeFunction("invokeMain", invoke);
  for (const notice of ["menuAction", "openFiles", "closing"]) {
    window.webContents.toPage.on(notice, (_event, detail) =>
      page.evaluate(`dispatchEvent(new CustomEvent("${notice}", ${JSON.stringify({ detail })}))`),
    );
  }
  const preload = readFileSync(window.options.webPreferences!.preload!, "utf8");
  await page.addInitScript(`((require) => { ${preload} })(() => (${PRELOAD_ELECTRON}))`);
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return page;
}

test("an edit through the menu is saved, even if the window closes at once", async () => {
  const app = await startApp();
  const { system, folder, window, menuItem, click } = app;
  const page = await openInChromium(app);
  const clickMenu = async (id: string) =>
    click(await until(() => menuItem(id)?.enabled && menuItem(id)));
  const project = join(folder, "lines.pairfit");
  system.answers = [[writeLines(folder)], [project]];

  await clickMenu("open");
  await expectOfPage(structuresIn(page)).toHaveCount(3, { timeout: 90_000 });
  await clickMenu("save-as");
  await until(() => existsSync(project));
  await markAllAsOutliers(page, clickMenu);
  window.close();
  await until(() => system.hasEnded);
  expect(new Set(JSON.parse(readFileSync(project, "utf8")).labels)).toEqual(new Set([0]));
});
