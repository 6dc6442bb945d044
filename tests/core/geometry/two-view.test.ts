import { expect, it } from "vitest";
import {
  epipolarLine,
  epipoles,
  invertHomography,
  transfer,
} from "../../../core/geometry/two-view.ts";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

it("transfers a point and brings it back", () => {
  const h = [2, 0, 1, 0, 3, -1, 0.5, 0, 1];
  expect(transfer(h, 2, 1)).toEqual([2.5, 1]);
  expect(transfer(invertHomography(h), 2.5, 1)).toEqual(closeTo([2, 1]));
});

// The second view is the first, zoomed about (1, 2) by any amount, and then moved by (10, 0).
const F = [0, -1, 2, 1, 0, -1, -2, 11, -20];

it("finds both epipoles", () => {
  const [first, second] = epipoles(F).map(([x, y, w]) => [x / w, y / w]);
  expect(first).toEqual(closeTo([1, 2]));
  expect(second).toEqual(closeTo([11, 2]));
});

it("gives lines in either view whose value is a distance", () => {
  const distance = ([a, b, c], x, y) => Math.abs(a * x + b * y + c);
  expect(distance(epipolarLine(F, 1, 5, 0), 14, 100)).toBeCloseTo(3, 9);
  expect(distance(epipolarLine(F, 11, 5, 1), -1, 100)).toBeCloseTo(2, 9);
});
