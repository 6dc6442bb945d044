import { defineConfig } from "@playwright/test";
import { findChromium } from "./tests/support/chromium.ts";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  // A test often waits for its page or its server, so a third keeps two cores busy.
  workers: 3,
  forbidOnly: true,
  reporter: "list",
  // Only guards against hangs: speed is measured in the benchmarks.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 60_000,
    screenshot: "only-on-failure",
    // A new context starts a process and compiles the page again. This one is emptied between tests.
    reuseContext: true,
    // Without a graphics card, Chromium would emulate one.
    launchOptions: { executablePath: findChromium(), args: ["--disable-gpu"] },
  },
});
