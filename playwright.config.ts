import { defineConfig } from "@playwright/test";
import { findChromium } from "./tests/support/chromium.ts";

// If any are named, Node 20 parses every root certificate for each server that a test starts.
process.env.NODE_EXTRA_CA_CERTS = "";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  // Each has a browser and a server, which must compile all their code again.
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  // Only guards against hangs: speed is measured in the benchmarks.
  timeout: 300_000,
  expect: { timeout: 120_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 120_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: [
        // Without a graphics card, Chromium would emulate one.
        "--disable-gpu",
        // Each test would start two processes, for the blank page and for ours.
        "--renderer-process-limit=1",
        "--disable-site-isolation-trials",
      ],
    },
  },
});
