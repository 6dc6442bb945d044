import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { mapPoints } from "../../../core/geometry/normalisation.ts";
import { median } from "../../../core/order-statistics.ts";
import { explainFit, fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointSet, pointsFromRows, selectRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { generateCircles, generateLines } from "../../../core/synthetic/generate-shapes.ts";
import { generateTracks } from "../../generators/generate-tracks.ts";

const fit = (points, model, settings = {}, options = {}) =>
  fitStructures(points, model, { ...DEFAULT_FIT_SETTINGS, ...settings }, options);
const errorOf = (result, scene) => compareLabels(result.labels, scene.labels).errorPercent;
const threeOf = (model) =>
  generateMatches({ model, sizes: [60, 150, 90], outlierShare: 0.4, repeatShare: 0.06, seed: 1 });

describe.each(["homography", "fundamental"])("a fit of %s", (model) => {
  const scene = threeOf(model);
  const result = fit(scene.points, model);

  it("finds the structures and numbers them by falling size", () => {
    expect(errorOf(result, scene)).toBeLessThan(3);
    expect([...compareLabels(result.labels, scene.labels).pairing].sort()).toEqual(
      expect.arrayContaining([
        [1, 2],
        [2, 3],
        [3, 1],
      ]),
    );
    expect(result.structures.map(({ size }) => size)).toEqual(
      [1, 2, 3].map((label) => result.labels.filter((other) => other === label).length),
    );
  });

  it("reports models and scales in pixels", () => {
    for (const { label, parameters, scale } of result.structures) {
      const own = residualsTo(model, parameters, scene.points).filter(
        (_, row) => result.labels[row] === label,
      );
      expect(median(own)).toBeLessThan(0.8);
      expect(scale).toBeGreaterThan(0.3);
      expect(scale).toBeLessThan(0.7);
    }
  });

  it("reports a noise that is finer than the search cares about", () => {
    const { points } = generateMatches({ model, sizes: [300], noise: 0.05 });
    expect(fit(points, model).structures[0].scale).toBeCloseTo(0.05, 1.5);
  });

  it("does not depend on the order, the unit or the origin", () => {
    const order = new Random(3).permutation(scene.points.count);
    expect(fit(selectRows(scene.points, order), model).labels).toEqual(
      order.map((row) => result.labels[row]),
    );
    for (const map of [
      { scale: 6, shift: [0, 0, 0, 0] },
      { scale: 0.001, shift: [0, 0, 0, 0] },
      { scale: 1, shift: [5000, -300, 20, 1e4] },
    ]) {
      expect(fit(mapPoints(scene.points, map), model).labels).toEqual(result.labels);
    }
  });

  it.each([1, 2, 3, 5])("gives %d structures when told to", (count) => {
    expect(fit(scene.points, model, { count }).structures).toHaveLength(count);
  });

  it("finds more than ten structures", () => {
    const many = generateMatches({
      model,
      sizes: Array(12).fill(80),
      noise: 0.2,
      outlierShare: 0.2,
      width: 1600,
      height: 1200,
    });
    expect(fit(many.points, model).structures.length).toBeGreaterThan(10);
  });

  it("finds a small structure that the search's sample barely holds", () => {
    const uneven = generateMatches({ model, sizes: [12000, 60], outlierShare: 0.02, seed: 2 });
    const found = fit(uneven.points, model);
    expect(found.structures).toHaveLength(2);
    expect(errorOf(found, uneven)).toBeLessThan(0.5);
  });
});

it.each([50, 500, 20000])("keeps one plane of %d matches whole", (size) => {
  const scene = generateMatches({ model: "homography", sizes: [size], outlierShare: 0.2 });
  const result = fit(scene.points, "homography");
  expect(result.structures).toHaveLength(1);
  expect(errorOf(result, scene)).toBeLessThan(2);
});

it.each([3, 6])("finds %d lines among 400 outliers, and no other", (count) => {
  const scene = generateLines({ count, seed: count });
  const { structures } = fit(scene.points, "line");
  expect(structures).toHaveLength(count);
  for (let label = 1; label <= count; label++) {
    const own = ({ parameters }) =>
      residualsTo("line", parameters, scene.points).filter((_, row) => scene.labels[row] === label);
    expect(Math.min(...structures.map((line) => median(own(line))))).toBeLessThan(1.5);
  }
});

it("finds a motion whose matches fill a volume and are not crowded", () => {
  const random = new Random(1);
  // The camera stepped sideways, so a point keeps its row and moves by its nearness.
  const rows = Array.from({ length: 400 }, (_, row) => {
    const [x, y, u, v] = [640, 480, 640, 480].map((side) => random.between(0, side));
    return row < 80 ? [x, y, x + random.between(10, 200), y + 0.5 * random.normal()] : [x, y, u, v];
  });
  const result = fit(pointsFromRows(rows, 4), "fundamental");
  expect(result.structures).toHaveLength(1);
  expect(
    errorOf(result, { labels: Int32Array.from(rows, (_, row) => Number(row < 80)) }),
  ).toBeLessThan(3);
});

it("tells a card that slid from the background of a fixed camera, though one F fits both", () => {
  const random = new Random(2);
  const labels = Int32Array.from({ length: 600 }, (_, row) => 1 + (row % 2));
  const rows = Array.from(labels, (label) => {
    const [x, y] =
      label === 1
        ? [random.between(0, 640), random.between(0, 200)]
        : [random.between(100, 250), random.between(250, 400)];
    return [x, y, label === 1 ? x : x + 200, y].map((value) => value + 0.3 * random.normal());
  });
  expect(errorOf(fit(pointsFromRows(rows, 4), "fundamental"), { labels })).toBeLessThan(2);
});

it.each([
  [40, 0.95],
  [20, 0.9],
  [10, 0],
])("finds a plane of %d matches when %d of all are outliers", (size, outlierShare) => {
  for (const seed of [0, 1, 2]) {
    const scene = generateMatches({ model: "homography", sizes: [size], outlierShare, seed });
    expect(errorOf(fit(scene.points, "homography"), scene)).toBeLessThan(1);
  }
});

it("finds a plane that is seen from its very side", () => {
  const scene = generateMatches({ model: "homography", sizes: [100], outlierShare: 0.4 });
  const squashed = scene.points.coordinates.map((value, i) => (i % 4 === 2 ? value / 5 : value));
  expect(errorOf(fit(pointSet(squashed, 4), "homography"), scene)).toBeLessThan(3);
});

it("finds a plane beside a time stamp that has more matches and no noise", () => {
  const random = new Random(0);
  const rows = Array.from({ length: 370 }, (_, row) => {
    const x = random.between(0, 640);
    const y = row < 250 ? random.between(450, 480) : random.between(0, 450);
    return row < 250 ? [x, y, x, y] : [x, y, x + 30 + random.normal(), y + random.normal()];
  });
  const both = pointSet(Float64Array.from(rows.flat()), 4);
  expect(fit(both, "homography").structures).toMatchObject([{ size: 250 }, { size: 120 }]);
});

it("does not take a bush for a plane", () => {
  const { points, labels } = generateMatches({ model: "homography", sizes: [300, 80], noise: 0.2 });
  const random = new Random(0);
  const isLeaf = (i) => labels[i >> 2] === 2 && i % 4 >= 2;
  const bush = pointSet(
    points.coordinates.map((value, i) => value + (isLeaf(i) ? 3.5 * random.normal() : 0)),
    4,
  );
  expect(fit(bush, "homography").structures).toMatchObject([{ size: 300 }]);
  expect(fit(bush, "homography", { detail: 1 }).structures.length).toBeGreaterThan(1);
});

it("finds no thin line along the flank of a dense one", () => {
  const { points } = generateLines({ count: 5, size: 2000, outliers: 10_000 });
  expect(fit(points, "line").structures).toHaveLength(5);
});

it.each([1, 2, 4])("gives %d structures when told to, past the size of its sample", (count) => {
  const { points } = generateMatches({ model: "homography", sizes: [2000, 1000, 500] });
  expect(fit(points, "homography", { count }).structures).toHaveLength(count);
});

it.each([-1, 1])("finds about as many lines as there are at a detail of %d", (detail) => {
  const { structures } = fit(generateLines({ count: 5 }).points, "line", { detail });
  expect(Math.abs(structures.length - 5)).toBeLessThan(3);
});

it("finds circles", () => {
  const scene = generateCircles({ count: 3, noise: 0.5, outliers: 200 });
  const result = fit(scene.points, "circle");
  expect(result.structures).toHaveLength(3);
  expect(errorOf(result, scene)).toBeLessThan(12);
});

it("finds the motions of tracks, and the tracks that wander", () => {
  const scene = generateTracks({ sizes: [80, 50, 40], outlierShare: 0.1 });
  const result = fit(scene.points, "motion");
  expect(errorOf(result, scene)).toBeLessThan(2);
  // The noise of one coordinate is 0.5 px, and a subspace misses a little of the perspective.
  for (const { scale } of result.structures) expect(scale).toBeLessThan(1.2);
});

it.each(["flat-object", "camera-turned"])("flags the F of a %s as not determined", (degeneracy) => {
  const { points } = generateMatches({
    model: "fundamental",
    sizes: [200],
    outlierShare: 0.3,
    degeneracy,
  });
  expect(fit(points, "fundamental").structures).toMatchObject([{ degeneracy: "one-homography" }]);
});

it("finds fewer structures at the low end of the detail setting than at the high end", () => {
  const { points } = generateMatches({
    model: "homography",
    sizes: [150, 40, 14, 10, 9],
    noise: 1.5,
    outlierShare: 0.5,
  });
  const [fewer, usual, more] = [-1, 0, 1].map(
    (detail) => fit(points, "homography", { detail }).structures.length,
  );
  expect(fewer).toBeLessThan(more);
  expect([fewer, usual, more]).toEqual([fewer, usual, more].sort((a, b) => a - b));
});

it("doubts its wrong labels more than its right ones", () => {
  const scene = generateLines({ count: 3 });
  const { labels, doubt } = fit(scene.points, "line");
  const wrong = new Set(compareLabels(labels, scene.labels).differing);
  expect(doubt.every((value) => value >= 0 && value <= 1)).toBe(true);
  expect(median(doubt.filter((_, row) => wrong.has(row)))).toBeGreaterThan(
    2 * median(doubt.filter((_, row) => !wrong.has(row))),
  );
});

it("reports its stages in order", () => {
  const fractions = [];
  fit(
    threeOf("homography").points,
    "homography",
    {},
    { onProgress: ({ fraction }) => fractions.push(fraction) },
  );
  expect(fractions.length).toBeGreaterThan(3);
  expect(fractions).toEqual(fractions.toSorted());
});

it("explains the very fit that it gives, in the input's rows and pixels", () => {
  const { points } = threeOf("homography");
  const { result, trace } = explainFit(points, "homography", DEFAULT_FIT_SETTINGS);
  expect(result).toEqual(fit(points, "homography"));
  expect(trace.hypotheses.filter(({ kept }) => kept)).toHaveLength(trace.hyperedges.length);
  expect(trace.representatives).toHaveLength(trace.partition.partCount);
  const [{ parameters, sample }] = trace.hypotheses;
  expect(
    Math.max(...residualsTo("homography", parameters, selectRows(points, sample))),
  ).toBeLessThan(1e-3);
  for (const { parameters, members, scale } of trace.hyperedges) {
    expect(
      Math.max(...residualsTo("homography", parameters, selectRows(points, members))),
    ).toBeLessThan(2.6 * scale);
  }
});
