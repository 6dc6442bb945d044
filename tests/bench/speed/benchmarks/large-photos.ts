import { join } from "node:path";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../../../core/matching/settings.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";
import { native } from "../native.ts";
import { BOXES, resizedCopies } from "../photos.ts";

export async function largePhotos(setting: Setting) {
  const photos = await resizedCopies(setting, BOXES, 6000, 4000);
  const ours = await runProbed([CLI, "fit", ...photos, "--json"]);
  const masked = await runProbed([
    CLI,
    "fit",
    ...photos,
    "--to",
    "mask",
    "--view",
    "both",
    "-o",
    join(setting.scratch, "mask.png"),
  ]);
  const theirs = native("photos_to_labels", { photos, settings });
  return section(
    "Two 24-megapixel photos to labels",
    "`boxesandbooks`, enlarged to 6000 × 4000, at the same working size. Pairfit's time is that of " +
      "the whole process, on all cores; OpenCV's leaves out Python's start. Target: 1,500 MB.",
    ["Program", "Time, ms", "Peak, MB"],
    [
      ["`pairfit fit`", fixed(ours.ms, 0), fixed(ours.peakMb, 0)],
      ["The same, with both masks", fixed(masked.ms, 0), fixed(masked.peakMb, 0)],
      ["OpenCV", fixed(theirs.ms, 0), fixed(theirs.peakMb, 0)],
    ],
  );
}
