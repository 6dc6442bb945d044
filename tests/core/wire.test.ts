import { expect, it } from "vitest";
import { decodeWire, encodeWire } from "../../core/wire.ts";

it("carries typed arrays, lists of numbers and text exactly, on one line", () => {
  const value = {
    coordinates: Float64Array.of(0.1, -0, NaN, Infinity),
    labels: Int32Array.of(9, -1, 2, 9).subarray(1, 3),
    cells: { ids: [0, 199_999], values: [0.1 + 0.2, null], none: [] },
    unbounded: [1, NaN, -Infinity],
    note: 'two\nlines, ["Numbers"] and </script>',
  };
  const text = encodeWire(value);
  expect(text).not.toContain("\n");
  expect(decodeWire(text)).toEqual(value);
});

it("sends an edit's rows in no more text than JSON takes", () => {
  const ids = Array.from({ length: 10_000 }, (_, row) => row);
  expect(encodeWire({ ids }).length).toBeLessThan(JSON.stringify(ids).length + 50);
});

it("leaves out a field that is undefined", () => {
  const options = { encoding: undefined, decimal: "comma" };
  expect(decodeWire(encodeWire({ options }))).toStrictEqual({ options: { decimal: "comma" } });
});
