import { pointsToRows } from "../../../../core/points.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { builtFit, timed, type Setting } from "../measure.ts";

/** With 30% outliers these make 120,000 matches. */
const SIZES = [36_000, 24_000, 15_000, 9000];

export async function givenCount({ runs }: Setting) {
  const model = "fundamental";
  const matches = pointsToRows(generateMatches({ model, sizes: SIZES, outlierShare: 0.3 }).points);
  const fit = await builtFit();
  const measured = [];
  for (const count of [undefined, 2, 3, 4, 5, 6]) {
    measured.push({ count, ...(await timed(runs, () => fit(matches, { model, count }))) });
  }
  return section(
    `A given count, among ${matches.length.toLocaleString("en")} matches`,
    `Warm fits of ${SIZES.length} generated objects. Target: at most 1.5 times the fit without a count.`,
    ["`--count`", "Found", "Time, ms", "Ratio"],
    measured.map(({ count, ms, result }) => [
      `${count ?? "None"}`,
      `${result.structures.length}`,
      fixed(ms, 0),
      fixed(ms / measured[0].ms),
    ]),
  );
}
