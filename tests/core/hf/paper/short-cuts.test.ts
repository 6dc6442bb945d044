import fc from "fast-check";
import { expect, it } from "vitest";
import { Ranking } from "../../../../core/hf/paper/ranking.ts";
import { productsOf } from "../../../../core/hf/spectral/products.ts";
import { Random } from "../../../../core/random.ts";

it("ranks and counts as sorting does", () => {
  const size = fc.oneof(
    fc.double({ min: 0, noNaN: true }),
    fc.nat(40).map((it) => it / 32),
  );
  fc.assert(
    fc.property(fc.array(size, { minLength: 1 }), size, (values, limit) => {
      const ranking = new Ranking(values.length);
      ranking.sort(new Float64Array(values.length));
      ranking.sort(Float64Array.from(values));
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
  const columns = Array.from({ length: 400 }, () => ({
    groups: groups.filter(() => random.next() < share),
    factor: random.next(),
  }));
  const x = Float64Array.from(columns, () => random.normal());
  const entry = (group, e) => (columns[e].groups.includes(group) ? columns[e].factor : 0);
  const [onGroups, product] = [new Float64Array(groups.length), new Float64Array(x.length)];
  const products = productsOf(columns, groups.length);
  products.spread(x, onGroups);
  products.gather(onGroups, product);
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
