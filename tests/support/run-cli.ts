import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

export const CLI = join(import.meta.dirname, "../../dist/host/cli.js");

/** Runs the built command to its end. */
export async function runCli(args: string[], cwd?: string, nodeFlags: string[] = [], env = {}) {
  const child = spawn(process.execPath, [...nodeFlags, CLI, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { stdout, stderr, status };
}

/** Starts `pairfit serve` in `cwd`, with its drafts in `home`. `wrapper` is a command to run it under. */
export async function startServer(
  args: string[],
  cwd: string,
  home: string,
  wrapper: string[] = [],
) {
  const [command, ...rest] = [...wrapper, process.execPath, CLI, "serve", "--no-open", ...args];
  const child = spawn(command, rest, {
    cwd,
    env: { ...process.env, PAIRFIT_HOME: home },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  for await (const line of createInterface(child.stdout)) {
    const stop = async (signal: NodeJS.Signals = "SIGTERM") => {
      child.kill(signal);
      return (await exited)[0];
    };
    return { url: new URL(line), stop };
  }
  throw new Error("pairfit serve printed no address");
}
