import { describe, expect, it } from "vitest";
import { MODEL_NAMES } from "../../../core/geometry/model-name.ts";
import { MODELS } from "../../../core/geometry/models.ts";
import { fitRobustly } from "../../../core/geometry/robust-fit.ts";
import { canonicalise } from "../../../core/hf/canonical-points.ts";
import { HISTOGRAM_BINS, ResidualKernel } from "../../../core/kernels/residual-kernel.ts";
import { firstRows, pointSet } from "../../../core/points.ts";
import { oneStructure } from "../../support/one-structure.ts";

/** 197 rows, so that the last vector is padded. */
function measured(name, model = MODELS[name]) {
  const points = firstRows(canonicalise(oneStructure(name, 2).points, 0).points, 197);
  const { parameters } = fitRobustly(model, points)!;
  const kernel = new ResidualKernel(model, points);
  const exact = new Float64Array(points.count);
  model.squaredResiduals(points, parameters, exact);
  return { points, parameters, kernel, exact, squared: kernel.measure(parameters) };
}

it.each(MODEL_NAMES)("gives the residuals of the plain %s", (name) => {
  const { squared, exact } = measured(name);
  exact.forEach((value, row) => expect(Math.sqrt(squared[row])).toBeCloseTo(Math.sqrt(value), 5));
});

it("falls back on the plain residuals of a model that has no kernel", () => {
  const { squared, exact } = measured("line", { ...MODELS.line, name: "another" });
  expect(squared).toEqual(Float32Array.from(exact));
});

describe("scores", () => {
  it("sums a start, weighted log-densities that end at a limit, and a bump", () => {
    const { kernel, squared, points } = measured("homography");
    const limit = 1.01 * squared.toSorted()[150];
    kernel.offsets.set(kernel.offsets.map((_, row) => row / 200));
    kernel.startGains(-1, 3);
    kernel.addLogDensities({ peak: 9, slope: 2.5, spread: 1e-6, limit }, 0.5, 2);
    kernel.addBump([0.1, -0.2, 3, 1, 2, 4]);
    squared.forEach((value, row) => {
      const offset = row / 200;
      const density = 9 - 2.5 * Math.log(1 + value / 1e-6);
      const loss = value > limit ? 100 : 0;
      const x = points.coordinates[4 * row] - 0.1;
      const y = points.coordinates[4 * row + 1] + 0.2;
      const bump = 4 * (1 / (1 + (3 * x) ** 2 + (x + 2 * y) ** 2) - 0.8);
      expect(kernel.gains[row]).toBeCloseTo(
        -1 + 3 * offset + (0.5 + 2 * offset) * density - loss + bump,
        2,
      );
    });
  });

  it("counts the residuals under a limit by halvings", () => {
    const { kernel, squared } = measured("fundamental");
    const limit = 2 ** -15;
    const expected = new Int32Array(HISTOGRAM_BINS);
    for (const value of squared.filter((value) => value < limit)) {
      expected[Math.min(HISTOGRAM_BINS - 1, Math.ceil(Math.log2(limit / value)) - 1)]++;
    }
    expect(expected.filter(Boolean).length).toBeGreaterThan(5);
    expect(kernel.histogram(limit)).toEqual(expected);
  });
});

it("counts more rows in one bin than a byte holds in each lane", () => {
  const kernel = new ResidualKernel(MODELS.line, pointSet(new Float64Array(2 * 9001), 2));
  kernel.measure(Float64Array.of(1, 0, 0.4));
  expect(kernel.histogram(1)).toEqual(new Int32Array(HISTOGRAM_BINS).with(2, 9001));
});

it("lists, claims and wins rows", () => {
  const { kernel, squared } = measured("homography");
  const rows = Int32Array.from(squared.keys());
  // Just above a residual, by less than single precision can tell.
  const limit = squared.toSorted()[120] * (1 + 1e-12);
  const under = rows.filter((row) => squared[row] < limit);
  expect(kernel.rowsUnder(limit)).toEqual(under);

  const labels = rows.map((row) => (row * row) % 7);
  const ones = rows.filter((row) => labels[row] === 1);
  expect(kernel.rowsLabelled(labels, 1, ones.length)).toEqual(ones);
  expect(kernel.rowsLabelled(labels, 1, 5)).toEqual(ones.subarray(0, 5));

  const scores = Float32Array.from(rows, (row) => row % 3);
  kernel.scores.set(scores);
  const gains = Float32Array.from(rows, (row) => row % 5);
  const leads = Array.from(rows, (row) => Math.max(0, gains[row] - 2 - scores[row]));
  expect(kernel.rowsWon(gains, -2)).toEqual({
    rows: rows.filter((row) => leads[row] > 0),
    lead: leads.reduce((a, b) => a + b),
  });

  kernel.bestHypotheses.fill(-1);
  const claimed = under.filter((row) => scores[row] < 2);
  expect(kernel.claim(limit, 2, 7, 10)).toBe(
    claimed.reduce((sum, row) => sum + 2 - scores[row], 10),
  );
  expect(
    rows.filter((row) => kernel.bestHypotheses[row] === 7 && kernel.scores[row] === 2),
  ).toEqual(claimed);
});

it.each([MODELS.line, { ...MODELS.line, name: "another" }])("weighs members of $name", (model) => {
  const { kernel, squared, parameters } = measured("line", model);
  const [rows, shares] = [Int32Array.of(196, 3, 40, 8, 77), Float32Array.of(1, 0.5, 0.25, 1, 0.75)];
  kernel.chooseMembers(rows, shares);
  kernel.measureMembers(parameters, model);
  const weights = Float64Array.from(rows, (row, i) => shares[i] / (1 + squared[row] / 1e-5));
  const squares = weights.reduce((sum, weight, i) => sum + weight * squared[rows[i]], 0);
  expect(kernel.weighMembers(1e-5)).toBe(squares / weights.reduce((a, b) => a + b));
  expect(kernel.members.weights.subarray(0, 5)).toEqual(weights);
});
