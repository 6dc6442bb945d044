import { chromium } from "@playwright/test";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The headless shell comes first: it opens a page in half the time. */
const COMMANDS = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];

/**
 * The browser for the tests: `PAIRFIT_CHROMIUM`, else one on the PATH or in a usual place, else
 * Playwright's own. Undefined if there is none; `npm test` then installs one.
 */
export function findChromium(env = process.env) {
  const setting = env.PAIRFIT_CHROMIUM;
  if (setting && !existsSync(setting)) {
    throw new Error(`PAIRFIT_CHROMIUM names ${setting}, which does not exist.`);
  }
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  return setting || [...onPath, ...usualPlaces(env), chromium.executablePath()].find(existsSync);
}

function usualPlaces(env: NodeJS.ProcessEnv) {
  const windowsFolders = [env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]];
  return [
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ...["Chromium/Application/chrome.exe", "Google/Chrome/Application/chrome.exe"].flatMap((file) =>
      windowsFolders.flatMap((folder) => (folder ? [join(folder, file)] : [])),
    ),
  ];
}
