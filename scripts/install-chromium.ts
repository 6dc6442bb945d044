/** Installs a browser for the tests, if there is none. */
import { existsSync, readFileSync } from "node:fs";
import { findChromium } from "../tests/support/chromium.ts";
import { succeeds } from "./setup/run.mjs";

/** Ubuntu's package is only a pointer to a snap, which containers cannot run. */
function isDebian(): boolean {
  return (
    existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"))
  );
}

/** As root, or through a `sudo` that asks for no password. */
function installWithApt(): boolean {
  const [program, ...command] = [
    ...(process.getuid?.() === 0 ? [] : ["sudo", "--non-interactive"]),
    ...["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"],
  ];
  // One list that fails to update need not stop the install.
  succeeds(program, [...command, "update"]);
  return ["chromium-headless-shell", "chromium"].some((name) =>
    succeeds(program, [...command, "install", "--no-install-recommends", name]),
  );
}

function installWithPlaywright(): boolean {
  const playwright = "node_modules/@playwright/test/cli.js";
  return succeeds(process.execPath, [playwright, "install", "--no-shell", "chromium"]);
}

if (!findChromium()) {
  console.error("Installing Chromium for the browser tests…");
  const isInstalled = (isDebian() && installWithApt()) || installWithPlaywright();
  if (!isInstalled) {
    console.error("Chromium could not be installed. Set PAIRFIT_CHROMIUM to Chromium or Chrome.");
    process.exitCode = 1;
  }
}
