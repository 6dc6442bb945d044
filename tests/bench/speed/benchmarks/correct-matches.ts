import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { matchFeatures } from "../../../../core/matching/match.ts";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../../../core/matching/settings.ts";
import { pointsFromRows } from "../../../../core/points.ts";
import { detect, misses, within } from "../../../core/matching/textures.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import type { Setting } from "../measure.ts";
import { native } from "../native.ts";
import { readGrey } from "../photos.ts";

const PAIRS = [
  ["boat", "pgm"],
  ["graf", "ppm"],
  ["wall", "ppm"],
];

export async function correctMatches({ data }: Setting) {
  const rows = [];
  for (const [scene, type] of PAIRS) {
    const photos = [1, 3].map((n) => join(data, "pairs", scene, `img${n}.${type}`));
    const text = await readFile(join(data, "pairs", scene, "H1to3p"), "utf8");
    const truth = text.trim().split(/\s+/).map(Number);
    const [first, second] = await Promise.all(
      photos.map(async (photo) => detect(await readGrey(photo))),
    );
    const ours = matchFeatures(first, second, settings);
    const theirs = {
      points: pointsFromRows(native("match", { photos, settings, runs: 1 }).rows, 4),
    };
    const [a, b] = [ours, theirs].map((matches) => within(3, misses(matches, truth)).length);
    rows.push([
      scene,
      `${a} of ${ours.points.count}`,
      `${b} of ${theirs.points.count}`,
      fixed(a / b),
    ]);
  }
  return section(
    "Correct matches",
    "Matches within 3 px of the true homography from `img1` to `img3`, each program with its own " +
      "default SIFT and the same ratio test and mutual check. OpenCV's repeated rows count. " +
      "Target: a ratio of at least 0.9.",
    ["Pair", "Pairfit", "OpenCV", "Ratio"],
    rows,
  );
}
