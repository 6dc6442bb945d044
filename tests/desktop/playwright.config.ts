import { defineConfig } from "@playwright/test";
import { join } from "node:path";
import { downloadedBinary } from "../../host/cli/launch.ts";

const isInstalled = !!process.env.PAIRFIT_APP;

// Playwright would otherwise load the `electron` package, which starts a download.
if (!isInstalled && !downloadedBinary(join(import.meta.dirname, "../../node_modules/electron"))) {
  throw new Error("These tests need Electron's binary: `npx install-electron` downloads it.");
}

export default defineConfig({
  testMatch: isInstalled ? "installed.spec.ts" : "app.spec.ts",
  outputDir: "../../test-results/desktop",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  timeout: 300_000,
  expect: { timeout: 90_000 },
});
