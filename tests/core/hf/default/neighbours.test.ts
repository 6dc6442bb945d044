import fc from "fast-check";
import { expect, it } from "vitest";
import { connectedComponents } from "../../../../core/hf/default/neighbourhood.ts";
import { LabelKernel } from "../../../../core/kernels/label-kernel.ts";
import { nearestNeighbours, neighbourGraph } from "../../../../core/kernels/neighbour-kernel.ts";
import { pointSet, pointsFromRows, rowOf } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";

it("finds the same distances as a full scan, ties included", () => {
  const sizes = [fc.integer({ min: 2, max: 150 }), fc.integer({ min: 1, max: 6 }), fc.nat()];
  fc.assert(
    fc.property(...sizes, (count, dimension, seed) => {
      const random = new Random(seed);
      const points = pointSet(
        new Float64Array(count * dimension).map(() => random.below(9)),
        dimension,
      );
      const squared = (a, b) =>
        rowOf(points, a).reduce(
          (sum, value, axis) => sum + (value - rowOf(points, b)[axis]) ** 2,
          0,
        );
      const { size, rows } = nearestNeighbours(points, 5);
      const row = random.below(count);
      const others = Array.from({ length: count }, (_, other) => other).filter(
        (other) => other !== row,
      );
      const found = Array.from(rows.subarray(row * size, (row + 1) * size));
      expect(new Set([row, ...found]).size).toBe(size + 1);
      expect(found.map((other) => squared(row, other))).toEqual(
        others
          .map((other) => squared(row, other))
          .sort((a, b) => a - b)
          .slice(0, 5),
      );
    }),
  );
});

it("ties a lonely point only weakly to the clump beside it", () => {
  const points = pointsFromRows([[0], [1], [2], [12], [100], [101], [102], [103]], 1);
  const field = new LabelKernel(neighbourGraph(nearestNeighbours(points, 2), 2));
  const rows = Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7);
  expect(connectedComponents(field, rows).map((component) => [...component])).toEqual([
    [4, 5, 6, 7],
    [0, 1, 2],
    [3],
  ]);
  expect([...field.largestComponent(rows.subarray(0, 7), 0)]).toEqual([0, 1, 2, 3]);
});
