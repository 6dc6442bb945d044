import { detectFeatures } from "../../../../core/matching/detect.ts";
import { matchFeatures } from "../../../../core/matching/match.ts";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../../../core/matching/settings.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { timed, type Setting } from "../measure.ts";
import { native } from "../native.ts";
import { BOXES, readGrey, resizedCopies } from "../photos.ts";

const PAIRS = [
  ["graf", ["pairs/graf/img1.ppm", "pairs/graf/img3.ppm"], 640, 480],
  ["boxesandbooks", BOXES, 2000, 1500],
] as const;

export async function sift(setting: Setting) {
  const { runs } = setting;
  const rows = [];
  for (const [name, originals, width, height] of PAIRS) {
    const photos = await resizedCopies(setting, [...originals], width, height);
    const theirs = native("match", { photos, settings, runs });
    const images = await Promise.all(photos.map(readGrey));
    const detectOne = (view: number) =>
      detectFeatures(images[view], images[view], { ...settings, maxFeatures: theirs.counts[view] });
    const detected = await timed(
      runs,
      async () => [await detectOne(0), await detectOne(1)] as const,
    );
    const matched = await timed(runs, () => matchFeatures(...detected.result, settings));
    rows.push([
      `${name}, ${width} × ${height}`,
      detected.result.map(({ count }) => count).join(" + "),
      `${fixed(detected.ms, 0)} + ${fixed(matched.ms, 0)}`,
      `${fixed(theirs.detectMs, 0)} + ${fixed(theirs.matchMs, 0)}`,
      fixed((detected.ms + matched.ms) / (theirs.detectMs + theirs.matchMs)),
    ]);
  }
  return section(
    "Warm SIFT and matching",
    "Both photos on one thread, from grey pixels to matches. Pairfit keeps as many keypoints as " +
      "OpenCV finds. Times are for finding + matching. Target: a ratio of at most 1.",
    ["Pair", "Keypoints", "Pairfit, ms", "OpenCV, ms", "Ratio"],
    rows,
  );
}
