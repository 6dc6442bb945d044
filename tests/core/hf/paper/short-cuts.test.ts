import fc from "fast-check";
import { expect, it } from "vitest";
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
  const entry = (group, e) => Number(columns[e].includes(76 - group));
  const [onGroups, product] = [new Float64Array(groups.length), new Float64Array(x.length)];
  const matrix = new BitMatrix(groups.length, columns, groups.toReversed());
  matrix.times(x, onGroups);
  // Another takes its place in the kernel.
  new BitMatrix(groups.length, [groups], groups).times(Float64Array.of(NaN), onGroups.slice());
  matrix.transposedTimes(onGroups, product);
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
