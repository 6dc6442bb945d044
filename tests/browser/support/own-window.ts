import { chromium, type BrowserContextOptions } from "@playwright/test";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findChromium } from "../../support/chromium.ts";
import { startServer } from "../../support/run-cli.ts";
import { App } from "./app.ts";

/** For scripts outside the test runner: the built app with a server and a browser of its own. */
export async function withWindow<Result>(
  options: BrowserContextOptions,
  use: (app: App, folder: string) => Promise<Result>,
) {
  const folder = await mkdtemp(join(tmpdir(), "pairfit-window-"));
  const server = await startServer(["--port", "0"], folder, join(folder, "home"));
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    page.setDefaultTimeout(0);
    await page.goto(server.url.href);
    await page.getByRole("region", { name: "Demos" }).waitFor();
    return await use(new App(page), folder);
  } finally {
    await browser.close();
    await server.stop();
    await rm(folder, { recursive: true, force: true });
  }
}
