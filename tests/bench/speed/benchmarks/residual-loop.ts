import { MODELS } from "../../../../core/geometry/models.ts";
import { ResidualKernel } from "../../../../core/kernels/residual-kernel.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { timed, type Setting } from "../measure.ts";

const MATCHES = 2000;
const MODELS_MEASURED = 20_000;
/** The 128-bit multiplications with which `homography` in the kernel measures four matches. */
const MULTIPLICATIONS = 30;
/** Current x86 cores start two in a cycle. */
const MULTIPLIERS = 2;

/** Nanoseconds a cycle, from a chain of six one-cycle operations that each wait for the last. */
async function cycleNs(runs: number) {
  const rounds = 2e7;
  const { ms } = await timed(runs, () => {
    let bits = 1;
    for (let round = 0; round < rounds; round++) {
      bits ^= bits << 13;
      bits ^= bits >> 17;
      bits ^= bits << 5;
    }
    return bits;
  });
  return (1e6 * ms) / (6 * rounds);
}

export async function residualLoop({ runs }: Setting) {
  const { points } = generateMatches({ model: "homography", sizes: [MATCHES] });
  const kernel = new ResidualKernel(MODELS.homography, points);
  const parameters = Float64Array.of(1, 0.1, 5, -0.1, 1, 3, 1e-4, 2e-4, 1);
  const { ms } = await timed(runs, () => {
    for (let model = 0; model < MODELS_MEASURED; model++) kernel.measure(parameters);
  });
  const ns = (1e6 * ms) / (MODELS_MEASURED * MATCHES);
  const cycle = await cycleNs(runs);
  const leastNs = (cycle * MULTIPLICATIONS) / MULTIPLIERS / 4;
  return section(
    "The residual loop",
    "A homography's Sampson distances, against the time of their 128-bit multiplications alone.",
    ["Nanoseconds a match", "Clock, GHz", "Limit, ns", "Share of the limit"],
    [[fixed(ns), fixed(1 / cycle, 1), fixed(leastNs), `${fixed((100 * leastNs) / ns, 0)}%`]],
  );
}
