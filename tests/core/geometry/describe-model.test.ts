import { describe, expect, it } from "vitest";
import { describeModel } from "../../../core/geometry/describe-model.ts";
import { fitModel, residualsTo } from "../../../core/geometry/fit-model.ts";
import { hasParallax, MOTION_KINDS } from "../../../core/geometry/fitted-model.ts";
import { fundamental } from "../../../core/geometry/fundamental.ts";
import { normalisingMapByView } from "../../../core/geometry/normalisation.ts";
import { median } from "../../../core/order-statistics.ts";
import { hasRankTwo } from "../../../core/geometry/two-view.ts";
import { fit } from "../../../core/index.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { matchesOf } from "../../support/motions.ts";

const pointsOf = (rows) => pointsFromRows(rows, rows[0].length);
const refit = (model, rows) => fitModel(model, pointsOf(rows), [...rows.keys()])!;

function expectRankTwoThrough(rows, { parameters }, tolerance: number) {
  const points = pointsOf(rows);
  const normalised = fundamental.remap(parameters, normalisingMapByView(points)!);
  expect(hasRankTwo(normalised)).toBe(true);
  expect(median(residualsTo("fundamental", parameters, points))).toBeLessThan(tolerance);
}

describe.each(MOTION_KINDS)("a motion of the kind %s", (kind) => {
  const cause = kind === "still" ? "still" : "plane-or-turn";

  it.each([0, 0.3])("is named after a fit and a re-fit, with noise %d", (noise) => {
    const rows = matchesOf(kind, 120, { noise });
    const [found] = fit(rows, { model: "fundamental" }).structures;
    for (const fitted of [found, refit("fundamental", rows)]) {
      expect(fitted.simplestMotion!.kind).toBe(kind);
      expect([fitted.degeneracy, fitted.degeneracyCause]).toEqual(
        hasParallax(kind) ? [null, undefined] : ["one-homography", cause],
      );
      const tolerance = 2 * noise + 1e-4;
      expectRankTwoThrough(rows, fitted, tolerance);
      const form = hasParallax(kind) ? "fundamental" : "homography";
      const residuals = residualsTo(form, fitted.simplestMotion!.matrix, pointsOf(rows));
      expect(median(residuals)).toBeLessThan(tolerance);
    }
  });

  it.each([
    [15, 20, 15],
    [100, 20, 19],
    [20_000, 1, 1],
  ])("is named in %d rough matches", (count, runs, least) => {
    const kinds = Array.from({ length: runs }, (_, seed) => {
      const rows = matchesOf(kind, count, { rough: true, seed });
      return refit("fundamental", rows).simplestMotion!.kind;
    });
    expect(kinds.filter((found) => found === kind).length).toBeGreaterThanOrEqual(least);
  });
});

it("replaces an F of rank one", () => {
  const rows = matchesOf("shift", 50, { noise: 0 });
  const parameters = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 1, -200);
  const fitted = describeModel("fundamental", pointsOf(rows), { parameters, scale: 0 });
  expectRankTwoThrough(rows, fitted, 1e-6);
});

it("takes F as determined by a few things in front of a wall", () => {
  const wall = matchesOf("homography", 400);
  const things = matchesOf("homography", 80, { seed: 1 }).map(([x, y, u, v], row) => {
    return [x, y, u + 10 + (row % 20), v];
  });
  expect(refit("fundamental", [...wall, ...things]).degeneracy).toBeNull();
});

describe("matches that spread too little", () => {
  const onLine = (random: Random) => {
    const x = random.between(0, 640);
    return [x, 50 + 0.4 * x];
  };
  const lineAnd = (spots: number[][]) => (random, row) => spots[row] ?? onLine(random);

  it.each([20, 200, 5000])("are flagged if %d lie on a line", (count) => {
    const rows = matchesOf("homography", count, { place: onLine });
    expect(refit("homography", rows)).toMatchObject({
      degeneracy: "narrow-spread",
      degeneracyCause: "one-line",
    });
    expect(refit("fundamental", rows)).toMatchObject({
      degeneracy: "one-homography",
      degeneracyCause: "one-line",
    });
  });

  it("are flagged with one spot beside the line, and not with two", () => {
    const spots = [
      [100, 400],
      [500, 30],
    ];
    const causeWith = (some) =>
      refit("homography", matchesOf("homography", 60, { place: lineAnd(some) })).degeneracyCause;
    expect(causeWith([spots[0], spots[0]])).toBe("line-and-spot");
    expect(causeWith(spots)).toBeUndefined();
  });

  it("do not include a narrow strip or a small patch", () => {
    for (const [width, height] of [
      [600, 20],
      [20, 20],
    ]) {
      const place = (random: Random) => [random.between(0, width), random.between(0, height)];
      expect(refit("homography", matchesOf("affine", 60, { place })).degeneracy).toBeNull();
    }
  });
});

describe("points and tracks", () => {
  const noisy = (count: number, at: (random: Random) => number[]) => {
    const random = new Random(count);
    return Array.from({ length: count }, () => at(random).map((x) => x + 0.5 * random.normal()));
  };
  const arc = (span: number) =>
    noisy(80, (random) => {
      const angle = random.between(0, span);
      return [200 * Math.cos(angle), 200 * Math.sin(angle)];
    });

  it("give no circle if their arc is straight within the noise", () => {
    expect(refit("circle", arc(0.15)).degeneracyCause).toBe("one-line");
    expect(refit("circle", arc(1)).degeneracy).toBeNull();
  });

  it("give no line or circle from one spot", () => {
    expect(refit("line", arc(0)).degeneracyCause).toBe("one-spot");
    expect(refit("circle", arc(0)).degeneracy).toBe("narrow-spread");
    expect(refit("line", arc(0.15)).degeneracy).toBeNull();
  });

  it("give no subspace if the body is flat", () => {
    const tracks = (thickness: number) =>
      noisy(60, (random) => {
        const [x, y, z] = [200, 200, thickness].map((size) => random.between(0, size));
        return [0, 0.1, 0.2, 0.3, 0.4].flatMap((turn) => [
          x * Math.cos(turn) + z * Math.sin(turn),
          y,
        ]);
      });
    expect(refit("motion", tracks(0)).degeneracyCause).toBe("flat-tracks");
    expect(refit("motion", tracks(200)).degeneracy).toBeNull();
  });
});
