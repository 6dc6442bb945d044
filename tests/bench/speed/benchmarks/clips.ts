import { copyFile, mkdir, mkdtemp, readdir } from "node:fs/promises";
import { join } from "node:path";
import { median } from "../../../../core/order-statistics.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";
import { native } from "../native.ts";

async function framesIn(folder: string) {
  return (await readdir(folder)).sort().map((name) => join(folder, name));
}

async function runClip(frames: string, scratch: string) {
  return runProbed([CLI, "clip", frames, "-o", join(await mkdtemp(join(scratch, "clip-")), "out")]);
}

export async function clipSpeed({ data, scratch, runs }: Setting) {
  const rows = [];
  for (const name of await readdir(join(data, "real/clips"))) {
    const folder = join(data, "real/clips", name, "frames");
    const frames = await framesIn(folder);
    const [ours, theirs] = [[], []];
    for (let run = 0; run < runs; run++) {
      ours.push(await runClip(folder, scratch));
      const start = performance.now();
      const { peakMb } = native("script_for_clip", { frames, output: scratch });
      theirs.push({ ms: performance.now() - start, peakMb });
    }
    const figures = [ours, theirs].flatMap((all) => [
      fixed((1000 * frames.length) / median(all.map(({ ms }) => ms)), 1),
      fixed(median(all.map(({ peakMb }) => peakMb)), 0),
    ]);
    rows.push([`\`${name}\``, ...figures]);
  }
  return section(
    "Clips",
    "16 frames of 854 × 480, as whole processes on all cores. The script is DIS flow, one homography " +
      "and GrabCut for each frame. Target: 2 frames a second.",
    ["Clip", "Frames a second", "Peak, MB", "Script: frames a second", "Script: peak, MB"],
    rows,
  );
}

const LENGTHS = [100, 1000];

export async function clipLength({ data, scratch }: Setting) {
  const frames = await framesIn(join(data, "real/clips/stroller/frames"));
  const loop = [...frames, ...frames.slice(1, -1).reverse()];
  const rows = [];
  for (const length of LENGTHS) {
    const folder = join(scratch, `frames-${length}`);
    await mkdir(folder);
    for (let index = 0; index < length; index++)
      await copyFile(loop[index % loop.length], join(folder, `${index}.jpg`));
    const { ms, peakMb } = await runClip(folder, scratch);
    rows.push([length, fixed(ms / 1000, 0), fixed((1000 * length) / ms, 1), fixed(peakMb, 0)]);
  }
  return section(
    "Long clips",
    "One run of `stroller`, played forwards and backwards as one shot. Target: linear time, under 1 GB.",
    ["Frames", "Seconds", "Frames a second", "Peak, MB"],
    rows,
  );
}
