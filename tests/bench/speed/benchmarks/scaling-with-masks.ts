import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { median } from "../../../../core/order-statistics.ts";
import { transfer } from "../../../../core/geometry/two-view.ts";
import type { FitReport } from "../../../../core/pipeline/report.ts";
import type { Size } from "../../../../core/image.ts";
import { Random } from "../../../../core/random.ts";
import { renderPair } from "../../../../scripts/demos/photos/render-pair.ts";
import { encodeImage } from "../../../../host/images/encode.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";

const COUNTS = [2000, 20_000, 200_000];
const OUTLIER_SHARE = 0.3;
/** Pixels: how far a drawn match lies from a found one, and its noise. */
const [SPREAD, NOISE] = [6, 0.5];

/** A table of any number of matches: each lies near a found inlier and on its plane, or is wrong. */
function denseTable(
  { points, labels, structures }: FitReport,
  { width, height }: Size,
  count: number,
) {
  const random = new Random(0);
  const inliers = [...labels.keys()].filter((row) => labels[row] > 0);
  const lines = Array.from({ length: count }, () => {
    if (random.next() < OUTLIER_SHARE)
      return [width, height, width, height].map((side) => random.between(0, side - 1));
    const row = inliers[random.below(inliers.length)];
    const [x, y] = points[row].map((value) => value + random.between(-SPREAD, SPREAD));
    const exact = [x, y, ...transfer(structures[labels[row] - 1].parameters, x, y)];
    return exact.map((value) => value + NOISE * random.normal());
  });
  return ["x1,y1,x2,y2", ...lines.map((line) => line.map((value) => value.toFixed(3)).join())].join(
    "\n",
  );
}

export async function scalingWithMasks({ scratch, runs }: Setting) {
  const { images } = renderPair("corner");
  const photos = images.map((_, view) => join(scratch, `corner-${view + 1}.png`));
  for (const [view, image] of images.entries())
    await writeFile(photos[view], await encodeImage(image, "png"));
  const planes = ["--model", "homography"];
  const found = JSON.parse((await runProbed([CLI, "fit", ...photos, ...planes, "--json"])).stdout);

  const table = join(scratch, "dense.csv");
  const masks = ["--to", "mask", "--view", "both", "--overwrite", "-o", join(scratch, "dense.png")];
  const rows = [];
  let before;
  for (const count of COUNTS) {
    await writeFile(table, denseTable(found, images[0], count));
    const measured = [];
    for (let run = 0; run < runs; run++) {
      measured.push(
        await runProbed([CLI, "fit", table, "--photos", ...photos, ...planes, ...masks]),
      );
    }
    const ms = median(measured.map((run) => run.ms));
    const peakMb = median(measured.map((run) => run.peakMb));
    rows.push([
      count.toLocaleString("en"),
      fixed(ms, 0),
      fixed(before && ms / before, 1),
      fixed(peakMb, 0),
    ]);
    before = ms;
  }
  return section(
    "From a table of many matches to both masks",
    "`pairfit fit --to mask` as a whole process, on the planes of a generated 640 × 480 pair, among " +
      "30% outliers. Targets: each tenfold step takes at most 12 times as long, and 1,000 MB are enough.",
    ["Matches", "Time, ms", "Step", "Peak, MB"],
    rows,
  );
}
