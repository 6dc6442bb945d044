import { spawn, type StdioOptions } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";

/** This file is bundled into `dist/host`. Electron starts from the `main` of `package.json`. */
const PACKAGE_FOLDER = join(import.meta.dirname, "../..");
/** The ways in which a user stops a program, as opposed to a crash. */
const STOP_SIGNALS: readonly (string | null)[] = ["SIGINT", "SIGTERM", "SIGKILL", "SIGHUP"];

type Search = { readonly binary: string } | { readonly reason: string };

/**
 * Runs the desktop app until it quits.
 *
 * @returns Null once it has run, or else why it cannot, as a clause without a full stop.
 */
export async function launchDesktop(
  files: readonly string[],
  packageFolder: string = PACKAGE_FOLDER,
): Promise<string | null> {
  if (!hasDisplay()) return "There is no display";
  const search = await findElectron(packageFolder);
  if ("reason" in search) return search.reason;
  // Absolute paths cannot be taken for Chromium's switches.
  const paths = [packageFolder, ...files].map((path) => resolve(path));
  const failure = await run(search.binary, paths, "inherit");
  return failure && `Electron could not run (${failure})`;
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (process.platform === "win32" || process.platform === "darwin") return !SSH_CONNECTION;
  return Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Never loads the `electron` package itself, which would print its own download's stack trace. */
async function findElectron(packageFolder: string): Promise<Search> {
  if (process.env.PAIRFIT_ELECTRON) return { binary: process.env.PAIRFIT_ELECTRON };
  const folder = electronFolder(packageFolder);
  if (!folder) return { reason: "Electron is not installed" };
  if (!downloadedBinary(folder)) {
    process.stderr.write("Downloading Electron, once…\n");
    // Its progress bar and its error go to standard error.
    await run(process.execPath, [join(folder, "install.js")], ["ignore", 2, 2], proxySettings());
  }
  const binary = downloadedBinary(folder);
  return binary ? { binary } : { reason: "Electron could not be downloaded" };
}

/** Electron's installer uses a proxy only if it is told to, and knows nothing of npm's settings. */
function proxySettings(): NodeJS.ProcessEnv {
  const { env } = process;
  const proxy = [
    env.https_proxy,
    env.HTTPS_PROXY,
    env.npm_config_https_proxy,
    env.http_proxy,
    env.HTTP_PROXY,
    env.npm_config_proxy,
  ].find(Boolean);
  if (!proxy) return {};
  const exceptions = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy;
  return { ELECTRON_GET_USE_PROXY: "true", https_proxy: proxy, no_proxy: exceptions };
}

function electronFolder(packageFolder: string): string | null {
  const require = createRequire(join(packageFolder, "package.json"));
  try {
    return dirname(require.resolve("electron/package.json"));
  } catch {
    return null;
  }
}

/** Electron's installer writes `path.txt` last. */
export function downloadedBinary(folder: string): string | null {
  const pathFile = join(folder, "path.txt");
  if (!existsSync(pathFile)) return null;
  const binary = join(folder, "dist", readFileSync(pathFile, "utf8"));
  return existsSync(binary) ? binary : null;
}

/** Resolves to how the program failed, or to null. */
function run(
  program: string,
  args: string[],
  stdio: StdioOptions,
  settings: NodeJS.ProcessEnv = {},
): Promise<string | null> {
  // Editors that are built on Electron leave this set, and it would turn ours into plain Node.
  const env = { ...process.env, ...settings, ELECTRON_RUN_AS_NODE: undefined };
  return new Promise((settle) => {
    spawn(program, args, { env, stdio })
      .on("error", (error) => settle(error.message))
      .on("exit", (status, signal) => {
        const isFailure = status !== 0 && !STOP_SIGNALS.includes(signal);
        settle(isFailure ? (signal ?? `exit status ${status}`) : null);
      });
  });
}
