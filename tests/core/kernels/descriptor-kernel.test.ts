import fc from "fast-check";
import { expect, test } from "vitest";
import { DescriptorKernel } from "../../../core/kernels/descriptor-kernel.ts";
import { Random } from "../../../core/random.ts";

const NONE = 2 ** 31 - 1;
const kernel = new DescriptorKernel();

/** What the kernel computes, stated plainly: of equally near descriptors, the first. */
function plainSearch(first: Uint8Array[], second: Uint8Array[]) {
  const squared = (a: Uint8Array, b: Uint8Array) =>
    a.reduce((sum, v, at) => sum + (v - b[at]) ** 2, 0);
  const tableOf = (from: Uint8Array[], to: Uint8Array[]) =>
    from.map((a) => to.map((b) => squared(a, b)));
  const neighbours = (table: number[][]) => ({
    nearest: Int32Array.from(table, (row) => row.indexOf(Math.min(...row))),
    squaredDistances: Int32Array.from(table, (row) => Math.min(NONE, ...row)),
  });
  const table = tableOf(first, second);
  return {
    forward: neighbours(table),
    runnerUp: Int32Array.from(table, (row) => row.toSorted((a, b) => a - b)[1] ?? NONE),
    backward: neighbours(tableOf(second, first)),
  };
}

function check(counts: number[], length: number, draw: (byte: number) => number) {
  const [first, second] = counts.map((count) =>
    Array.from({ length: count }, () => new Uint8Array(length).map((_, byte) => draw(byte))),
  );
  const [a, b] = [first, second].map((set) => Uint8Array.from(set.flatMap((bytes) => [...bytes])));
  expect(kernel.search(a, b, length)).toEqual(plainSearch(first, second));
}

test("gives the exact nearest and runner-up, for any counts, lengths and values", () => {
  const count = fc.integer({ min: 0, max: 30 });
  const range = fc.constantFrom([0, 1], [0, 2], [0, 256], [254, 2]);
  fc.assert(
    fc.property(
      count,
      count,
      fc.constantFrom(8, 128, 488),
      range,
      fc.nat(),
      (m, n, length, [least, span], seed) => {
        const random = new Random(seed);
        check([m, n], length, () => least + random.below(span));
      },
    ),
  );
});

test("stays exact over several chunks when sketches are as far apart as their descriptors", () => {
  const random = new Random(1);
  check([90, 2100], 32, (byte) => (byte < 6 ? random.below(6) : 255));
});
