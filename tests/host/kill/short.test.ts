import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CLI, runCli } from "../../support/run-cli.ts";
import { indicesIn, movingFrames } from "../fixtures/clips.ts";
import { folderWith } from "../fixtures/files.ts";
import { killWhileSaving } from "./kill-while-saving.ts";

// `npm run test:kill` does the same at 1,000 moments.
test("no acknowledged edit is lost when the process is killed", async () => {
  const { acknowledged } = await killWhileSaving(5, 1);
  expect(acknowledged).toBeGreaterThanOrEqual(15);
});

test("a fit of a clip that is killed goes on where it was, with the same id for its thing", async () => {
  const { files, truthOf } = await movingFrames(28);
  const at = folderWith(files);
  const command = ["clip", "frames", "-o", "out"];
  const fit = spawn(process.execPath, [CLI, ...command], { cwd: at() });
  const exited = once(fit, "exit");
  while (!existsSync(at("out/masks/f8.png")) && fit.exitCode === null) await sleep(5);
  fit.kill("SIGKILL");
  await exited;
  const { stdout } = await runCli(command, at());
  expect(stdout).toMatch(/in 28 frames \(\d+ from an earlier run\)\n {2}Object 1: frames 1 to 28/);
  expect(readdirSync(at("out/masks")).filter((name) => name.endsWith(".png"))).toHaveLength(28);
  const last = indicesIn(at("out/masks/f35.png"));
  const { labels } = truthOf(27);
  const onThing = last.filter((_, pixel) => labels[pixel] === 1);
  expect(onThing.filter((id) => id === 1).length).toBeGreaterThan(0.7 * onThing.length);
});
