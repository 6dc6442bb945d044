import fc from "fast-check";
import { expect, it } from "vitest";
import { MODELS } from "../../../../core/geometry/models.ts";
import { canonicalise } from "../../../../core/hf/canonical-points.ts";
import { Labelling } from "../../../../core/hf/default/energy/labelling.ts";
import { student } from "../../../../core/hf/default/energy/densities.ts";
import { createProblem } from "../../../../core/hf/default/problem.ts";
import { TUNINGS } from "../../../../core/hf/default/tuning.ts";
import { sizesOf } from "../../../../core/hf/members.ts";
import { nearestNeighbours } from "../../../../core/kernels/neighbour-kernel.ts";
import { firstRows } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";
import { oneStructure } from "../../../support/one-structure.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** For each row, the sum over its edges of the weight times `count` of the labels at both ends. */
function overEdges(graphs, labels, count) {
  return Array.from(labels, (label, row) => {
    let total = 0;
    for (const { starts, ends, weights } of graphs) {
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
        total += weights[edge] * count(label, labels[ends[edge]]);
      }
    }
    return total;
  });
}

it("keeps its sums true through any edits", () => {
  const { points } = canonicalise(oneStructure("fundamental", 1).points, 0);
  const problem = createProblem(points, MODELS.fundamental, TUNINGS.fundamental, 0);
  const structure = { fits: [], gains: new Float32Array(200).fill(1) };
  const edits = fc.array(fc.tuple(fc.nat(199), fc.nat(3)), { minLength: 50, maxLength: 300 });
  const largestGap = (found, wanted) => Math.max(...wanted.map((x, i) => Math.abs(x - found[i])));
  fc.assert(
    fc.property(edits, fc.integer({ min: 1, max: 3 }), (assignments, removed) => {
      const labelling = Labelling.allOutliers(problem);
      for (let i = 0; i < 3; i++) labelling.add(structure, Int32Array.of(i));
      for (const [row, label] of assignments) labelling.assign(Int32Array.of(row), label);
      labelling.remove(removed);

      const { labels } = labelling;
      const cuts = overEdges([problem.graph], labels, (own, other) => +(own !== other));
      const edgeBalance = overEdges([problem.graph], labels, (own, other) =>
        own === other ? -1 : 1,
      );
      const conflicts = overEdges(
        problem.viewGraphs,
        labels,
        (own, other) => +(other && other !== own),
      );
      const overlaps = [1, 2].map((label) =>
        sum(conflicts.filter((_, row) => labels[row] === label)),
      );
      expect(labelling.sizes).toEqual(Array.from(sizesOf(labels, 2)));
      expect(labelling.cut).toBeCloseTo(sum(cuts) / 2, 6);
      expect(largestGap(labelling.rows.edgeBalance, edgeBalance)).toBeLessThan(1e-3);
      expect(largestGap(problem.field.overlaps(labelling, 201).slice(1), overlaps)).toBeLessThan(
        1e-3,
      );
    }),
  );
});

it("relabels as plain iterated conditional modes do, whatever else uses the kernel meanwhile", () => {
  const points = firstRows(canonicalise(oneStructure("fundamental", 1).points, 0).points, 197);
  const problem = createProblem(points, MODELS.fundamental, TUNINGS.fundamental, 0);
  const random = new Random(1);
  const [priors, smoothness] = [[-1, -2, -0.5, -1.5], 0.6];
  const labelling = Labelling.allOutliers(problem);
  for (let i = 0; i < 3; i++) {
    const gains = new Float32Array(points.count).map(() => 6 * random.normal());
    labelling.add({ fits: [], gains }, labelling.rowsOf(0, 50));
    nearestNeighbours(points, 3 + i);
  }
  const labels = labelling.labels.slice();
  const scoresOf = (row) =>
    priors.map((prior, label) => {
      const friends = overEdges([problem.graph], labels, (_, other) => +(other === label))[row];
      const gain = label && labelling.structure(label).gains[row];
      return prior + gain + smoothness * friends;
    });
  labels.forEach((_, row) => {
    const scores = scoresOf(row);
    labels[row] = scores.indexOf(Math.max(...scores));
  });
  expect(labels).not.toEqual(labelling.labels);
  labelling.rows.dirty.fill(1);
  problem.field.relabel(labelling, priors, smoothness, 1);
  expect(labelling.labels).toEqual(labels);

  const odds = scoresOf(5).map(Math.exp);
  const own = odds[labels[5]];
  expect(problem.field.labelLogOdds(labelling, priors, smoothness)[5]).toBeCloseTo(
    Math.log(own / sum(odds.with(labels[5], 0))),
    6,
  );
  const gains = Array.from(labels, (label, row) => label && labelling.structure(label).gains[row]);
  expect(problem.field.subtractGains(labelling, 7)).toBeCloseTo(7 - sum(gains), 9);
});

it("has the textbook densities", () => {
  // Cauchy's density at its centre, and that of any t in the plane.
  expect(Math.exp(student(1, 1, 2).peak)).toBeCloseTo(1 / (2 * Math.PI), 5);
  expect(Math.exp(student(2, 3, 0.5).peak)).toBeCloseTo(1 / (2 * Math.PI * 0.25), 5);
});
