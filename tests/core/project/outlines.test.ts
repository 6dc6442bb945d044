import { polygonArea, polygonContains } from "d3-polygon";
import { describe, expect, test } from "vitest";
import { blankDocument } from "../../../core/project/document.ts";
import { outlinesOf } from "../../../core/project/outlines.ts";
import { refit } from "../../../core/project/refit.ts";
import { pointsFromRows } from "../../../core/points.ts";

/** A square of 8 × 8 rows, 70 wide, as `[x, y, label]`. */
const patch = (left: number, label: number) =>
  Array.from({ length: 64 }, (_, i) => [left + 10 * (i % 8), 10 * (i >> 3), label]);

function outlines(rows: number[][]) {
  const points = pointsFromRows(
    rows.map(([x, y]) => [x, y, x + 5, y]),
    4,
  );
  const labels = Int32Array.from(rows, (row) => row[2]);
  const document = refit({ ...blankDocument(points, "homography"), labels }, labels);
  return outlinesOf(document, document.structures[0], 0);
}

const areas = (rows: number[][]) => outlines(rows).map((it) => Math.abs(polygonArea(it)));

describe("a structure's outline", () => {
  test("is the hull of its rows", () => {
    expect(areas(patch(0, 1))).toEqual([70 * 70]);
  });

  test("does not reach for strays", () => {
    expect(areas([...patch(0, 1), [400, 300, 1], [405, 300, 1]])).toEqual([70 * 70]);
  });

  test("spans a gap that only outliers lie in", () => {
    expect(areas([...patch(0, 1), ...patch(150, 0), ...patch(300, 1)])).toEqual([370 * 70]);
  });

  test("is in two parts where another structure lies between", () => {
    const parts = outlines([...patch(0, 1), ...patch(150, 2), ...patch(300, 1)]);
    const holders = (x: number) => parts.filter((part) => polygonContains(part, [x, 35])).length;
    expect([35, 185, 335].map(holders)).toEqual([1, 0, 1]);
  });

  test("needs three rows, however far apart, and survives rows that coincide", () => {
    const corners = [
      [0, 0, 1],
      [100, 0, 1],
      [0, 100, 1],
    ];
    expect(areas(corners)).toEqual([5000]);
    expect(areas(corners.slice(1))).toEqual([]);
    expect(areas(Array(6).fill(corners[0]))).toEqual([0]);
  });
});
