import { describe, expect, it } from "vitest";
import { fitModel, remapParameters, residualsTo } from "../../../core/geometry/fit-model.ts";
import { MODEL_NAMES } from "../../../core/geometry/model-name.ts";
import { MODELS } from "../../../core/geometry/models.ts";
import { everyRow, mapPoints, normalisingMap } from "../../../core/geometry/normalisation.ts";
import { median } from "../../../core/order-statistics.ts";
import { firstRows, pointSet, pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { oneStructure } from "../../support/one-structure.ts";

const all = (points) => everyRow(points.count).rows;
const largest = (values) => values.reduce((a, b) => Math.max(a, b));

describe.each(MODEL_NAMES)("%s", (name) => {
  const model = MODELS[name];

  it("passes through all exact points from a minimal sample", () => {
    const { points: pixels } = oneStructure(name, 0);
    const map = normalisingMap(pixels, everyRow(pixels.count))!;
    const points = mapPoints(pixels, map);
    const solutions = model.solveMinimal(points, all(points).subarray(0, model.sampleSize));
    const worst = solutions.map((parameters) => largest(residualsTo(name, parameters, points)));
    expect(Math.min(...worst) / map.scale).toBeLessThan(1e-3);
  });

  it("recovers the noise of its points", () => {
    const { points } = oneStructure(name, 0.5);
    const { scale } = fitModel(name, points, all(points))!;
    expect(scale).toBeGreaterThan(0.4);
    expect(scale).toBeLessThan(0.6);
  });

  it("is not pulled by a tenth of strays", () => {
    const { points } = oneStructure(name, 0.2);
    const random = new Random(1);
    const strays = 0.1 * points.count * points.dimension;
    const spoilt = points.coordinates.map((value, i) =>
      i < strays ? value + 40 * random.normal() : value,
    );
    const clean = fitModel(name, points, all(points))!;
    const pulled = fitModel(name, pointSet(spoilt, points.dimension), all(points))!;
    expect(median(residualsTo(name, pulled.parameters, points))).toBeLessThan(
      1.2 * median(residualsTo(name, clean.parameters, points)),
    );
  });

  it.each([
    [1e-3, 0],
    [6, 1e5],
  ])("gives the same residuals after scaling by %d and shifting by %d", (scale, offset) => {
    const { points } = oneStructure(name, 0.5);
    const shift = Array.from({ length: points.dimension }, (_, axis) => offset * (1 + axis / 10));
    const moved = mapPoints(points, { scale, shift });
    const { parameters } = fitModel(name, points, all(points))!;
    const expected = residualsTo(name, parameters, points);
    for (const candidate of [
      fitModel(name, moved, all(points))!.parameters,
      remapParameters(name, parameters, { scale, shift }),
    ]) {
      const residuals = residualsTo(name, candidate, moved);
      expect(largest(residuals.map((r, i) => Math.abs(r / scale - expected[i])))).toBeLessThan(
        1e-3,
      );
    }
  });

  it("gives no model for too few or identical points", () => {
    const { points } = oneStructure(name, 0.5);
    expect(fitModel(name, points, all(points).subarray(0, model.sampleSize - 1))).toBeNull();
    expect(fitModel(name, points, new Int32Array(20))).toBeNull();
    expect(model.solveMinimal(points, new Int32Array(model.sampleSize))).toEqual([]);
  });
});

describe("residuals, worked out by hand", () => {
  it("shares a homography's error between the two views", () => {
    // Under the identity, (0, 0) → (3, 4) is mended by moving each point 2.5 towards the other.
    const [residual] = residualsTo(
      "homography",
      [1, 0, 0, 0, 1, 0, 0, 0, 1],
      pointsFromRows([[0, 0, 3, 4]], 4),
    );
    expect(residual).toBeCloseTo(Math.hypot(2.5, 2.5), 12);
  });

  it("measures a sideways camera's error across the rows only", () => {
    const [residual] = residualsTo(
      "fundamental",
      [0, 0, 0, 0, 0, -1, 0, 1, 0],
      pointsFromRows([[5, 1, 90, 3]], 4),
    );
    expect(residual).toBeCloseTo(Math.SQRT2, 12);
  });

  it("measures to a line and a circle", () => {
    const point = pointsFromRows([[3, 4]], 2);
    expect(residualsTo("line", [0.6, 0.8, -1], point)[0]).toBeCloseTo(4, 12);
    expect(residualsTo("circle", [0, 0, 7], point)[0]).toBeCloseTo(2, 12);
  });
});

describe("a fundamental matrix", () => {
  const fitted = (options) => {
    const { points } = generateMatches({ model: "fundamental", sizes: [150], ...options });
    return fitModel("fundamental", points, all(points))!;
  };

  it("has rank two and unit length", () => {
    const [a, b, c, d, e, f, g, h, i] = fitted({}).parameters;
    const terms = [a * (e * i - f * h), -b * (d * i - f * g), c * (d * h - e * g)];
    expect(Math.abs(terms[0] + terms[1] + terms[2])).toBeLessThan(
      1e-9 * largest(terms.map(Math.abs)),
    );
    expect(Math.hypot(a, b, c, d, e, f, g, h, i)).toBeCloseTo(1, 12);
  });

  it("is determined by a solid object", () => {
    expect(fitted({}).degeneracy).toBeNull();
  });

  it.each([
    ["flat-object", 0.5],
    ["flat-object", 0],
    ["camera-turned", 0.5],
  ])("is flagged for a %s with noise %d", (degeneracy, noise) => {
    expect(fitted({ degeneracy, noise }).degeneracy).toBe("one-homography");
  });
});

it.each(["homography", "fundamental"])("measures Sampson's distance from a %s", (name) => {
  const points = firstRows(oneStructure(name, 1).points, 51);
  const m = fitModel(name, points, all(points))!.parameters;
  const errorsAt = ([x, y, u, v]) => {
    const [p, q, w] = [0, 3, 6].map((at) => m[at] * x + m[at + 1] * y + m[at + 2]);
    return name === "homography" ? [p - u * w, q - v * w] : [p * u + q * v + w];
  };
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  // eᵀ (J Jᵀ)⁻¹ e. Each error is linear in each coordinate, so a step of 1 gives its slope.
  const expected = pointsToRows(points).map((match) => {
    const e = errorsAt(match);
    const [a, b] = e.map((error, i) =>
      match.map((at, axis) => errorsAt(match.with(axis, at + 1))[i] - error),
    );
    if (!b) return e[0] ** 2 / dot(a, a);
    const mixed = a.map((slope, axis) => e[1] * slope - e[0] * b[axis]);
    return dot(mixed, mixed) / (dot(a, a) * dot(b, b) - dot(a, b) ** 2);
  });
  residualsTo(name, m, points).forEach((residual, row) =>
    expect(residual ** 2).toBeCloseTo(expected[row], 7),
  );
});
