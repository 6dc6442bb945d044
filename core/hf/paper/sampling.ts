import type { Model } from "../../geometry/model.ts";
import { PaperKernel } from "../../kernels/paper-kernel.ts";
import type { PointSet } from "../../points.ts";
import type { Random } from "../../random.ts";
import type { Hypothesis } from "./hypergraph.ts";

/**
 * σ, on each pair of coordinates, as a share of the span of the data. It is wide for two reasons. A
 * sample of close points fits only its own corner of a structure. And the pruning threshold lies
 * near the mean weight, so a small or noisy structure survives only if many hypotheses are bad.
 */
const PROXIMITY = 0.3;
/** Degenerate data gives no model from any sample, so the sampling must be able to give up. */
const MAX_SAMPLES_PER_HYPOTHESIS = 10;
/** Samples that share a first point, and with it the pass over the points that weighs the rest. */
const SAMPLES_PER_FIRST_POINT = 8;
/**
 * An isolated point draws the same neighbour again and again. After this many tries any row will
 * do.
 */
const NEIGHBOUR_TRIES = 8;

/**
 * Step 1, by proximity sampling (Kanazawa and Kawakami, 2004): the first point of a sample is
 * uniform, and each other is drawn with a probability of exp(−d²/σ²) in its distance from it.
 * The rows come in random order, so they take turns to be first.
 */
export function sampleHypotheses(
  points: PointSet,
  model: Model,
  count: number,
  random: Random,
): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  const kernel = new PaperKernel(model, points);
  let cumulative: Float64Array = new Float64Array();
  const variance = (PROXIMITY ** 2 * points.dimension) / 2;
  let first = 0;
  for (let i = 0; i < count * MAX_SAMPLES_PER_HYPOTHESIS && hypotheses.length < count; i++) {
    if (i % SAMPLES_PER_FIRST_POINT === 0) {
      first = (i / SAMPLES_PER_FIRST_POINT) % points.count;
      cumulative = kernel.accumulateProximity(first, variance);
    }
    const sample = drawSample(first, model.sampleSize, cumulative, random);
    for (const parameters of model.solveMinimal(points, sample)) {
      hypotheses.push({ sample, parameters });
    }
  }
  return hypotheses.slice(0, count);
}

function drawSample(
  first: number,
  size: number,
  cumulative: Float64Array,
  random: Random,
): Int32Array {
  const sample = new Int32Array(size).fill(first);
  for (let i = 1; i < size; i++) {
    let row = first;
    for (let tries = 0; sample.includes(row); tries++) {
      row =
        tries < NEIGHBOUR_TRIES
          ? drawWeighted(cumulative, random)
          : random.below(cumulative.length);
    }
    sample[i] = row;
  }
  return sample;
}

function drawWeighted(cumulative: Float64Array, random: Random): number {
  let low = 0;
  let high = cumulative.length - 1;
  const target = random.next() * cumulative[high];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cumulative[middle] > target) high = middle;
    else low = middle + 1;
  }
  return low;
}
