import { describe, expect, it } from "vitest";
import { fitModel, residualsTo } from "../../../core/geometry/fit-model.ts";
import { motion } from "../../../core/geometry/motion.ts";
import { fitRobustly } from "../../../core/geometry/robust-fit.ts";
import { canonicalise } from "../../../core/hf/canonical-points.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { ResidualKernel } from "../../../core/kernels/residual-kernel.ts";
import { pointsFromRows, pointsToRows, selectRows, type PointSet } from "../../../core/points.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { Random } from "../../../core/random.ts";
import { GAPS, generateClip, withGaps } from "../../generators/generate-tracks.ts";

const fit = (points: PointSet, settings = {}) =>
  fitStructures(points, "motion", { ...DEFAULT_FIT_SETTINGS, ...settings });

describe.each(Object.entries(GAPS))("a subspace of tracks with %s", (_, seenFrames) => {
  /** An affine camera's view of 80 points in 24 frames, with noise of 0.5. */
  function body(depth: number) {
    const random = new Random(3);
    const rows = Array.from({ length: 80 }, () => {
      const [x, y, z] = [100, 100, depth].map((size) => random.between(-size, size));
      return Array.from({ length: 24 }, (_, frame) => [
        x * Math.cos(frame / 20) + z * Math.sin(frame / 20) + 5 * frame + 0.5 * random.normal(),
        y + 30 * Math.sin(frame / 4) + 0.5 * random.normal(),
      ]).flat();
    });
    return withGaps(pointsFromRows(rows, 48), () => seenFrames(24, random));
  }
  const rows = Int32Array.from({ length: 80 }, (_, row) => row);

  it("has the noise of whole tracks as its scale, and is flagged if it is flat", () => {
    const solid = fitModel("motion", body(100), rows)!;
    expect(solid.scale).toBeGreaterThan(0.42);
    expect(solid.scale).toBeLessThan(0.55);
    expect(solid.degeneracy).toBeNull();
    expect(fitModel("motion", body(0), rows)!.degeneracyCause).toBe("flat-tracks");
  });

  it("passes through all that is seen of a minimal sample", () => {
    const [points, sample] = [body(100), rows.subarray(0, 4)];
    const [parameters] = motion.solveMinimal(points, sample);
    expect(Math.max(...residualsTo("motion", parameters, selectRows(points, sample)))).toBeLessThan(
      0.05,
    );
  });

  it("has the same residuals in the kernel", () => {
    const { points } = canonicalise(body(100), 0);
    const { parameters } = fitRobustly(motion, points)!;
    const squared = new ResidualKernel(motion, points).measure(parameters);
    residualsTo("motion", parameters, points).forEach((residual, row) =>
      expect(Math.sqrt(squared[row])).toBeCloseTo(residual, 4),
    );
  });
});

describe("a mover that hides the background", () => {
  const { points, labels } = generateClip({ background: 110, movers: [50], frames: 16 });

  it("is a structure of its own, in any order of rows", () => {
    const found = fit(points);
    expect(found.labels).toEqual(labels);
    const reversed = fit(pointsFromRows(pointsToRows(points).toReversed(), 32));
    expect(reversed.structures).toEqual(found.structures);
  });

  it("grows from a few of its tracks", () => {
    const mover = rowsLabelled(labels, 2);
    const unlabelled = { labels: new Int32Array(160), locked: new Uint8Array(160) };
    const selection = mover.subarray(0, 12);
    expect(growStructure({ points, model: "motion", ...unlabelled, selection })).toEqual(mover);
  });

  it.each(["hf", "paper"])(
    "is found by %s among tracks of one frame or none, which are outliers",
    (method) => {
      const isSeen = (row: number, frame: number) => row >= 30 || (row > 2 && frame === row % 16);
      const short = withGaps(points, (row) =>
        Array.from({ length: 16 }, (_, frame) => isSeen(row, frame)),
      );
      const found = fit(short, { method, hypotheses: 500 });
      expect(found.labels.subarray(0, 30)).toEqual(new Int32Array(30));
      expect(
        compareLabels(found.labels.subarray(30), labels.subarray(30)).errorPercent,
      ).toBeLessThan(5);
      expect(found.doubt.every(Number.isFinite)).toBe(true);
    },
  );
});

it("movers that are never seen together are not one structure", () => {
  const { points, labels } = generateClip({ background: 80, movers: [40, 40], frames: 36 });
  const found = fit(points);
  expect(found.structures).toHaveLength(3);
  expect(compareLabels(found.labels, labels).errorPercent).toBeLessThan(3);
});

it("only a track's x and y together may be missing", () => {
  expect(() => fit(pointsFromRows([[1, 2, NaN, 4, 5, 6]], 6))).toThrow("Row 1 holds NaN");
  const matches = pointsFromRows([[1, 2, NaN, NaN]], 4);
  expect(() => fitStructures(matches, "homography", DEFAULT_FIT_SETTINGS)).toThrow(
    "Row 1 holds NaN",
  );
});
