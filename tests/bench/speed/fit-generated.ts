/** Times the fit of one generated scene and prints JSON: fit-generated.ts <model> <matches> <runs> */
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsToRows } from "../../../core/points.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { timed } from "./measure.ts";
import { native } from "./native.ts";

const SHARES = [0.3, 0.2, 0.125, 0.075];

const model = process.argv[2] as "homography" | "fundamental";
const [count, runs] = process.argv.slice(3).map(Number);
const sizes = SHARES.map((share) => Math.round(share * count));
const { points, labels } = generateMatches({ model, sizes, outlierShare: 0.3 });
const { ms, result } = await timed(runs, () => fitStructures(points, model, DEFAULT_FIT_SETTINGS));
const { errorPercent } = compareLabels(result.labels, labels);
const nativeMs = native("fit", { rows: pointsToRows(points), model, runs: 1 }).ms;
console.log(JSON.stringify({ ms, nativeMs, errorPercent }));
