import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CLI, runCli } from "../../support/run-cli.ts";
import { movingFrames } from "../fixtures/clips.ts";
import { folderWith } from "../fixtures/files.ts";
import { killWhileSaving } from "./kill-while-saving.ts";

// `npm run test:kill` does the same at 1,000 moments.
test("no acknowledged edit is lost when the process is killed", async () => {
  const { acknowledged } = await killWhileSaving(5, 1);
  expect(acknowledged).toBeGreaterThanOrEqual(15);
});

test("a fit of a clip that is killed goes on to the masks of one that was not", async () => {
  const at = folderWith((await movingFrames(26, { width: 64, height: 36 })).files);
  const fit = spawn(process.execPath, [CLI, "clip", "frames", "-o", "killed"], { cwd: at() });
  const exited = once(fit, "exit");
  while (!existsSync(at("killed/masks/f8.png")) && fit.exitCode === null) await sleep(5);
  fit.kill("SIGKILL");
  await exited;
  const resumed = await runCli(["clip", "frames", "-o", "killed"], at());
  expect(resumed.stdout).toMatch(/in 26 frames \(\d+ from an earlier run\)/);
  await runCli(["clip", "frames", "-o", "whole"], at());
  for (const name of readdirSync(at("whole/masks"))) {
    expect(readFileSync(at("killed/masks", name)), name).toEqual(
      readFileSync(at("whole/masks", name)),
    );
  }
});
