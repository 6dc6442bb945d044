import fc from "fast-check";
import { expect, it } from "vitest";
import { listOf, overlap, sharedCount, vertexSetOf } from "../../../../core/hf/vertex-set.ts";
import { BitMatrix } from "../../../../core/kernels/bit-matrix.ts";
import { Random } from "../../../../core/random.ts";
import { ranked } from "./ranked.ts";

it("ranks and counts as sorting does", () => {
  const size = fc.oneof(
    fc.double({ min: 0, noNaN: true }),
    fc.nat(40).map((it) => it / 32),
  );
  fc.assert(
    fc.property(fc.array(size, { minLength: 1 }), size, (values, limit) => {
      const ranking = ranked(values);
      expect(values.map((_, rank) => ranking.valueAt(rank))).toEqual(
        values.toSorted((a, b) => a - b || 0),
      );
      expect(ranking.countUnder(limit)).toBe(values.filter((it) => it < limit).length);
    }),
  );
});

it.each([0.05, 0.9])("multiplies by an incidence matrix that is filled to %d", (share) => {
  const random = new Random(1);
  const groups = Int32Array.from({ length: 77 }, (_, group) => group);
  const columns = Array.from({ length: 400 }, () => groups.filter(() => random.next() < share));
  const x = Float64Array.from(columns, () => random.normal());
  const entry = (group, e) => Number(columns[e].includes(group));
  const matrix = new BitMatrix(columns.map((column) => vertexSetOf(column, groups.length)));
  const onGroups = matrix.transposedTimes(x).subarray(0, groups.length);
  // Another takes its place in the kernel.
  new BitMatrix([Uint32Array.of(7)]).transposedTimes(Float64Array.of(NaN));
  const product = matrix.times(onGroups);
  onGroups.forEach((value, group) =>
    expect(value).toBeCloseTo(
      x.reduce((sum, it, e) => sum + it * entry(group, e), 0),
      9,
    ),
  );
  product.forEach((value, e) =>
    expect(value).toBeCloseTo(
      onGroups.reduce((sum, it, group) => sum + it * entry(group, e), 0),
      9,
    ),
  );
});

it("treats sets of bits as lists of vertices", () => {
  const vertices = fc.uniqueArray(fc.nat(69), { maxLength: 70, size: "max" });
  fc.assert(
    fc.property(vertices, vertices, (a, b) => {
      const [first, second] = [vertexSetOf(a, 70), vertexSetOf(b, 200)];
      const shared = a.filter((vertex) => b.includes(vertex)).length;
      expect(listOf(first)).toEqual(Int32Array.from(a).sort());
      expect([sharedCount(second, first), overlap(second, first)]).toEqual([shared, shared > 0]);
    }),
  );
});
