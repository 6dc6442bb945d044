import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../../../core/matching/settings.ts";
import { median } from "../../../../core/order-statistics.ts";
import { withVips } from "../../../../host/images/vips.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";
import { nativeScript } from "../native.ts";

const BUS = ["view1.jpg", "view2.jpg"].map((name) => `real/video/bus-10-12/${name}`);
const PEN = ["large/pen1.jpg", "large/pen2.jpg"];

/** A second of video, in which starting up counts, and five. */
const VIDEO_PAIRS = [24, 120];

/** The frames move by this many pixels each time, in rows of this many. */
const [PAN, PAN_ROW] = [2, 11];

export async function coldStart({ data, scratch, runs }: Setting) {
  const [bus, pen] = [BUS, PEN].map((photos) => photos.map((photo) => join(data, photo)));
  const frames = await writeFrames(bus, scratch);
  const fewer = Math.ceil(runs / 2);
  const batchRow = async (pairs: number) => {
    const list = join(scratch, "frames.txt");
    const lines = Array.from({ length: pairs }, (_, at) => `frame-${at}.jpg frame-${at + 1}.jpg\n`);
    await writeFile(list, lines.join(""));
    const batch = async () => ["batch", list, "-o", await mkdtemp(join(scratch, "labels-"))];
    const cells = await sideBySide(fewer, frames.slice(0, pairs + 1), batch);
    return [`\`batch\`, ${pairs} pairs of frames`, ...cells];
  };
  return section(
    "Photos to labels, whole processes",
    "Beside a Python script on OpenCV, both on all cores, in turns, with nothing kept from earlier " +
      "runs. The script detects each frame once, and writes nothing. Targets for the ratio: 1.0, " +
      "0.75 and 0.67; for the first row's memory, 250 MB.",
    ["Work", "Pairfit, ms", "Script, ms", "Ratio", "Pairfit, MB", "Script, MB"],
    [
      ["`fit`, `bus-10-12`", ...(await sideBySide(runs, bus, async () => ["fit", ...bus]))],
      ["`fit`, `pen`", ...(await sideBySide(runs, pen, async () => ["fit", ...pen]))],
      await batchRow(VIDEO_PAIRS[0]),
      await batchRow(VIDEO_PAIRS[1]),
    ],
  );
}

const MOVING = ["bus-10-12", "dog-10-12", "soccerball-10-12", "tennis-25-30"];

export async function coldStartWithMask({ data, scratch, runs }: Setting) {
  const [ours, theirs] = ["ours.png", "theirs.png"].map((name) => join(scratch, name));
  const rows = [];
  for (const scene of MOVING) {
    const photos = [1, 2].map((view) => join(data, "real/video", scene, `view${view}.jpg`));
    const command = async () => [
      "fit",
      ...photos,
      "--model",
      "fundamental",
      "--to",
      "mask",
      "-o",
      ours,
    ];
    rows.push([`\`${scene}\``, ...(await sideBySide(runs, photos, command, theirs))]);
  }
  return section(
    "Frames of 854 × 480 to labels and a mask, whole processes",
    "Beside a script of SIFT, sequential MAGSAC++, DIS flow, one homography and GrabCut, both on all " +
      "cores. Targets: a ratio of 1.0, and 400 MB.",
    ["Frames", "Pairfit, ms", "Script, ms", "Ratio", "Pairfit, MB", "Script, MB"],
    rows,
  );
}

async function sideBySide(
  runs: number,
  photos: string[],
  command: () => Promise<string[]>,
  mask?: string,
) {
  const results: number[][] = [];
  for (let run = 0; run < runs; run++) {
    const ours = await runProbed([CLI, ...(await command())]);
    const theirs = nativeScript(photos, settings, mask);
    results.push([ours.ms, theirs.ms, ours.peakMb, theirs.peakMb]);
  }
  const [ms, nativeMs, ...peaks] = results[0].map((_, at) => median(results.map((it) => it[at])));
  return [
    fixed(ms, 0),
    fixed(nativeMs, 0),
    fixed(ms / nativeMs),
    ...peaks.map((it) => fixed(it, 0)),
  ];
}

/** The public data has no longer run of frames, so two take turns under a panning crop. */
async function writeFrames(photos: string[], scratch: string) {
  const files = await Promise.all(photos.map((photo) => readFile(photo)));
  const paths: string[] = [];
  for (let frame = 0; frame <= Math.max(...VIDEO_PAIRS); frame++) {
    const bytes = await withVips((vips) => {
      const photo = vips.Image.newFromBuffer(files[frame % 2]);
      const [left, top] = [PAN * (frame % PAN_ROW), PAN * Math.floor(frame / PAN_ROW)];
      const [width, height] = [photo.width - PAN * PAN_ROW, photo.height - PAN * PAN_ROW];
      return photo.crop(left, top, width, height).jpegsaveBuffer({ Q: 95 });
    });
    paths.push(join(scratch, `frame-${frame}.jpg`));
    await writeFile(paths[frame], bytes);
  }
  return paths;
}
