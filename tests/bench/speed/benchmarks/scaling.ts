import { join } from "node:path";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";

const COUNTS = [2000, 20_000, 200_000];
const FIT = join(import.meta.dirname, "../fit-generated.ts");

export async function scaling({ runs }: Setting) {
  const rows = [];
  for (const model of ["homography", "fundamental"]) {
    let before;
    for (const count of COUNTS) {
      const { stdout, peakMb } = await runProbed([
        "--import",
        "tsx",
        FIT,
        model,
        `${count}`,
        `${runs}`,
      ]);
      const { ms, nativeMs, errorPercent } = JSON.parse(stdout);
      const step = fixed(before && ms / before, 1);
      const name = `${count.toLocaleString("en")}, ${model}`;
      rows.push([
        name,
        fixed(ms, 0),
        step,
        fixed(nativeMs, 0),
        fixed(peakMb, 0),
        fixed(errorPercent),
      ]);
      before = ms;
    }
  }
  return section(
    "Fits of many matches",
    "Warm fits of four generated structures among 30% outliers, each size in a process of its own. " +
      "Targets: each tenfold step takes at most 12 times as long, and 1,000 MB are enough.",
    ["Matches", "Pairfit, ms", "Step", "OpenCV sequential, ms", "Peak, MB", "Error, %"],
    rows,
  );
}
