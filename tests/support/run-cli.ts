import { type ChildProcess, fork, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import pLimit from "p-limit";

export const CLI = join(import.meta.dirname, "../../dist/host/cli.js");

const END_MARK = randomUUID();
const inTurn = pLimit(1);
let shared: ChildProcess | undefined;

/**
 * Runs the built command to its end, in a process that earlier commands have warmed up: a new one
 * takes several times as long. Commands take turns, and see the environment of the first.
 */
export function runCli(args: string[], cwd = process.cwd()) {
  return inTurn(async () => {
    const child = (shared ??= fork(
      join(import.meta.dirname, "command-process.mjs"),
      [CLI, END_MARK],
      { execArgv: [], env: { ...process.env, PAIRFIT_CACHE: "off" }, silent: true },
    ).on("exit", () => (shared = undefined)));
    const handles = [child, child.channel, child.stdin, child.stdout, child.stderr];
    for (const handle of handles) handle.ref();
    child.send({ args, cwd });
    const [[stdout, status], [stderr]] = await Promise.all(
      [child.stdout, child.stderr].map(outputOfRun),
    );
    if (status === undefined) throw new Error(`pairfit ${args.join(" ")} crashed:\n${stderr}`);
    for (const handle of handles) handle.unref();
    return { stdout, stderr, status: Number(status) };
  });
}

/** What one run printed, and its exit status unless the process ended. */
function outputOfRun(stream: Readable) {
  return new Promise<string[]>((resolve) => {
    let output = "";
    const finish = () => {
      stream.off("data", add).off("end", finish);
      resolve(output.split(END_MARK));
    };
    const add = (chunk: string) => {
      output += chunk;
      if (output.slice(0, -1).endsWith(END_MARK)) finish();
    };
    stream.setEncoding("utf8").on("data", add).on("end", finish);
  });
}

/** Runs the built command in a process of its own, where that is a part of what is tested. */
export async function spawnCli(args: string[], cwd?: string, nodeFlags: string[] = [], env = {}) {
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
