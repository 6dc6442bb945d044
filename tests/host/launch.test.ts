/** Every `electron` here is a folder that the test made, so nothing is downloaded. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { launchDesktop } from "../../host/cli/launch.ts";

let app: string;

beforeEach(() => {
  app = mkdtempSync(join(tmpdir(), "pairfit-launch-"));
  vi.stubEnv("DISPLAY", ":0").stubEnv("SSH_CONNECTION", "").stubEnv("PAIRFIT_ELECTRON", "");
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(app, { recursive: true });
});

/** An `electron` package whose installer runs this code. */
function addElectron(installer: (folder: string) => string) {
  const folder = join(app, "node_modules/electron");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "install.js"), installer(folder));
}

/** Its "binary" is Node, which runs the app folder's `index.js`. */
function addWorkingElectron(main: string) {
  addElectron((folder) => {
    const args = [join(folder, "path.txt"), relative(join(folder, "dist"), process.execPath)];
    return `require("fs").writeFileSync(...${JSON.stringify(args)})`;
  });
  writeFileSync(join(app, "index.js"), main);
}

test("without a display, Electron is not even looked for", async () => {
  vi.stubEnv("DISPLAY", "").stubEnv("WAYLAND_DISPLAY", "").stubEnv("SSH_CONNECTION", "remote");
  expect(await launchDesktop([], app)).toBe("There is no display");
});

test("a missing package, a failed download and a wrong setting each have their reason", async () => {
  expect(await launchDesktop([], app)).toBe("Electron is not installed");
  addElectron(() => "process.exit(1)");
  expect(await launchDesktop([], app)).toBe("Electron could not be downloaded");
  vi.stubEnv("PAIRFIT_ELECTRON", join(app, "absent"));
  expect(await launchDesktop([], app)).toMatch(/^Electron could not run \(.*absent/);
});

test("the download is told of a proxy, be it the system's or npm's", async () => {
  const seen = join(app, "seen.json");
  addElectron(
    () => `require("fs").writeFileSync(${JSON.stringify(seen)}, JSON.stringify(process.env))`,
  );
  for (const name of Object.keys(process.env).filter((it) => /proxy/i.test(it))) {
    vi.stubEnv(name, undefined);
  }
  const installerSees = async () => {
    await launchDesktop([], app);
    const env = JSON.parse(readFileSync(seen, "utf8"));
    return [env.ELECTRON_GET_USE_PROXY, env.https_proxy ?? env.HTTPS_PROXY];
  };
  expect(await installerSees()).toEqual([undefined, undefined]);
  vi.stubEnv("npm_config_proxy", "http://npm.invalid");
  expect(await installerSees()).toEqual(["true", "http://npm.invalid"]);
  vi.stubEnv("HTTPS_PROXY", "http://system.invalid");
  expect(await installerSees()).toEqual(["true", "http://system.invalid"]);
});

test.skipIf(process.platform === "win32")("Electron gets the files by absolute paths", async () => {
  vi.stubEnv("ELECTRON_RUN_AS_NODE", "1");
  addWorkingElectron(`require("fs").writeFileSync(__dirname + "/seen.json",
    JSON.stringify([process.argv.slice(2), "ELECTRON_RUN_AS_NODE" in process.env]))`);
  expect(await launchDesktop(["-a b.jpg"], app)).toBeNull();
  const seen = JSON.parse(readFileSync(join(app, "seen.json"), "utf8"));
  expect(seen).toEqual([[resolve("-a b.jpg")], false]);
});

test.skipIf(process.platform === "win32")(
  "a crash is a reason, but being stopped is not",
  async () => {
    addWorkingElectron("process.exit(3)");
    expect(await launchDesktop([], app)).toBe("Electron could not run (exit status 3)");
    addWorkingElectron("process.kill(process.pid, 'SIGTERM')");
    expect(await launchDesktop([], app)).toBeNull();
  },
);
