import { describe, expect, it } from "vitest";
import { fitModel, residualsTo } from "../../core/geometry/fit-model.ts";
import { median } from "../../core/order-statistics.ts";
import { pointsToRows, selectRows } from "../../core/points.ts";
import { generateMatches } from "../generators/generate-matches.ts";
import { generateCircles, generateLines } from "../../core/synthetic/generate-shapes.ts";
import { generateTracks } from "../generators/generate-tracks.ts";

const rowsOf = ({ labels }, label) => [...labels.keys()].filter((row) => labels[row] === label);
const fitLabel = (model, scene, label) => fitModel(model, scene.points, rowsOf(scene, label))!;
const residuals = (model, parameters, scene, label) =>
  residualsTo(model, parameters, selectRows(scene.points, rowsOf(scene, label)));

describe.each(["homography", "fundamental"] as const)("generateMatches for %s", (model) => {
  it.each([1, 2, 5, 12])("makes %i exact and distinct structures that both views see", (count) => {
    const sizes = Array(count).fill(60);
    const scene = generateMatches({ model, sizes, noise: 0, seed: count });
    for (let label = 1; label <= count; label++) {
      const { parameters } = fitLabel(model, scene, label);
      for (let other = 1; other <= count; other++) {
        const distances = residuals(model, parameters, scene, other);
        if (other === label) expect(Math.max(...distances)).toBeLessThan(1e-3);
        else expect(median(distances)).toBeGreaterThan(5);
      }
    }
    const sides = [640, 480, 640, 480];
    expect(scene.points.coordinates.every((v, i) => v >= 0 && v < sides[i % 4])).toBe(true);
  });

  it("has the sizes, noise, outliers and repeats that were asked for", () => {
    const options = { model, sizes: [900, 100], noise: 2, outlierShare: 0.8, repeatShare: 0.1 };
    const scene = generateMatches({ ...options, width: 3000, height: 2000 });
    expect([0, 1, 2].map((label) => rowsOf(scene, label).length)).toEqual([4000, 900, 100]);
    expect(new Set(pointsToRows(scene.points).map(String)).size).toBe(4500);
    expect(fitLabel(model, scene, 1).scale).toBeCloseTo(2, 0);
  });

  it("depends on the seed alone", () => {
    const generate = (seed) => generateMatches({ model, sizes: [20, 20], seed });
    expect(generate(1)).toEqual(generate(1));
    expect(generate(1)).not.toEqual(generate(2));
  });
});

describe("generateMatches", () => {
  it.each([
    [undefined, null],
    ["flat-object", "one-homography"],
    ["camera-turned", "one-homography"],
  ] as const)("with degeneracy %s gives an F flagged as %s", (degeneracy, flag) => {
    const scene = generateMatches({ model: "fundamental", sizes: [200], degeneracy });
    expect(fitLabel("fundamental", scene, 1).degeneracy).toBe(flag);
  });

  it("refuses what it cannot make", () => {
    const generate = (options) => () => generateMatches({ model: "fundamental", ...options });
    expect(generate({ sizes: [200_001] })).toThrow("at most 200000 rows");
    expect(generate({ sizes: [10], outlierShare: 1 })).toThrow("outlier share");
    expect(generate({ sizes: [10, 10], degeneracy: "camera-turned" })).toThrow("one structure");
  });
});

describe.each([
  ["line", generateLines],
  ["circle", generateCircles],
] as const)("the %s scenes", (model, generate) => {
  it("hold 100 points a shape at a noise of 1.5, apart from the others, and 400 outliers", () => {
    const scene = generate({ count: 6 });
    expect(rowsOf(scene, 0)).toHaveLength(400);
    expect(scene.parameters).toHaveLength(6);
    scene.parameters.forEach((parameters, index) => {
      const own = residuals(model, parameters, scene, index + 1);
      expect(own).toHaveLength(100);
      expect(Math.hypot(...own) / 10).toBeCloseTo(1.5, 0);
      const next = residuals(model, parameters, scene, ((index + 1) % 6) + 1);
      expect(median(next)).toBeGreaterThan(9);
    });
  });
});

describe("generateTracks", () => {
  it("puts each object's tracks near a subspace of its own", () => {
    const scene = generateTracks({ sizes: [60, 60, 60], frames: 15, outlierShare: 0.1 });
    expect(scene.points).toMatchObject({ count: 200, dimension: 30 });
    const { parameters } = fitLabel("motion", scene, 1);
    const [outliers, own, ...others] = [0, 1, 2, 3].map((label) =>
      median(residuals("motion", parameters, scene, label)),
    );
    expect(Math.min(outliers, ...others)).toBeGreaterThan(4 * own);
  });
});
