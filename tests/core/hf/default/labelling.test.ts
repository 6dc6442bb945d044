import fc from "fast-check";
import { expect, it } from "vitest";
import { MODELS } from "../../../../core/geometry/models.ts";
import { canonicalise } from "../../../../core/hf/canonical-points.ts";
import { Labelling } from "../../../../core/hf/default/labelling.ts";
import { logBallVolume, logPeak } from "../../../../core/hf/default/likelihood.ts";
import { createProblem } from "../../../../core/hf/default/problem.ts";
import { TUNINGS } from "../../../../core/hf/default/tunings.ts";
import { sizesOf } from "../../../../core/hf/members.ts";
import { oneStructure } from "../../../support/one-structure.ts";

it("keeps its sizes and its cut true through any edits", () => {
  const { points } = canonicalise(oneStructure("line", 1).points, 0);
  const problem = createProblem(points, MODELS.line, TUNINGS.line, 0);
  const { starts, ends, weights } = problem.graph;
  const structure = {
    parameters: new Float64Array(3),
    scale: 1,
    gains: new Float32Array(200).fill(1),
  };
  const edits = fc.array(fc.tuple(fc.nat(199), fc.nat(3)), { minLength: 50, maxLength: 300 });
  fc.assert(
    fc.property(edits, fc.integer({ min: 1, max: 3 }), (assignments, removed) => {
      const labelling = Labelling.allOutliers(problem);
      for (let i = 0; i < 3; i++) labelling.add(structure, Int32Array.of(i));
      for (const [row, label] of assignments) labelling.assign(row, label);
      labelling.remove(removed);
      const { labels } = labelling;
      let cut = 0;
      labels.forEach((label, row) => {
        for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
          if (labels[ends[edge]] !== label) cut += weights[edge] / 2;
        }
      });
      expect(labelling.cut).toBeCloseTo(cut, 6);
      expect(labelling.sizes).toEqual(Array.from(sizesOf(labels, 2)));
    }),
  );
});

it("has the textbook volumes and densities", () => {
  expect(Math.exp(logBallVolume(3))).toBeCloseTo((4 / 3) * Math.PI, 5);
  // Cauchy's density at its centre, and that of any t in the plane.
  expect(Math.exp(logPeak(1, 1, 2))).toBeCloseTo(1 / (2 * Math.PI), 5);
  expect(Math.exp(logPeak(2, 3, 0.5))).toBeCloseTo(1 / (2 * Math.PI * 0.25), 5);
});
