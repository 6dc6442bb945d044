import { expect, test } from "vitest";
import { findMoreMatches } from "../../../core/features/guided.ts";
import { matchFeatures } from "../../../core/features/match.ts";
import { fitModel } from "../../../core/geometry/fit-model.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { renderPair } from "../../../core/scenes/photos/render-pair.ts";
import { detect, misses, paint, settings, texture, turn, warped, within } from "./textures.ts";

test.each(["corner", "table"] as const)(
  "finds right new matches for each structure of the %s",
  async (name) => {
    const { images, model, trueLabel } = renderPair(name);
    const [first, second] = [await detect(images[0]), await detect(images[1])];
    const { points } = matchFeatures(first, second, settings({ ratio: 0.7 }));
    const known = pointsToRows(points);
    const labelOf = ([x1, y1, x2, y2]: number[]) => trueLabel(x1, y1, x2, y2);
    for (const label of [1, 2, 3]) {
      const rows = [...known.keys()].filter((row) => labelOf(known[row]) === label);
      const fitted = fitModel(model, points, rows)!;
      const more = pointsToRows(
        findMoreMatches(first, second, { points, rows, model, fitted }).points,
      );
      expect(more.length).toBeGreaterThan(0.05 * rows.length);
      expect(more.filter((row) => labelOf(row) === label).length).toBeGreaterThan(
        0.85 * more.length,
      );
      const isRepeat = (row: number[]) =>
        known.some((other) => other.every((value, axis) => Math.abs(value - row[axis]) < 1));
      expect(more.filter(isRepeat)).toEqual([]);
    }
  },
);

const homography = turn(25, 1.1);
const wall = texture(3);

/** A structure of four exact matches around (160, 120), as a user might click them. */
function clicked(model: number[]) {
  const [a, b, c, d, e, f] = model;
  const corners = [-20, 20].flatMap((dx) => [-20, 20].map((dy) => [160 + dx, 120 + dy]));
  const rows = corners.map(([x, y]) => [x, y, a * x + b * y + c, d * x + e * y + f]);
  const fitted = { parameters: model, scale: 0, degeneracy: null };
  return {
    points: pointsFromRows(rows, 4),
    rows: [0, 1, 2, 3],
    model: "homography",
    fitted,
  } as const;
}

test("matches a repeating pattern that defeats the ratio test, near the structure only", async () => {
  const tiles = (x: number, y: number) => wall((x + 480) % 48, (y + 480) % 48);
  const [first, second] = [
    await detect(paint(tiles)),
    await detect(paint(warped(tiles, homography))),
  ];
  const more = findMoreMatches(first, second, clicked(homography));
  const plain = within(2, misses(matchFeatures(first, second, settings()), homography));
  expect(more.points.count).toBeGreaterThan(3 * plain.length + 50);
  expect(within(2, misses(more, homography))).toHaveLength(more.points.count);
  for (const [x, y] of pointsToRows(more.points))
    expect(Math.hypot(x - 160, y - 120)).toBeLessThan(100);
});

test("finds next to nothing for a wrong model, and nothing for no rows", async () => {
  const [first, second] = [await detect(paint(wall)), await detect(paint(texture(4)))];
  expect(findMoreMatches(first, second, clicked(homography)).points.count).toBeLessThan(3);
  expect(findMoreMatches(first, first, { ...clicked(turn(0)), rows: [] }).points.count).toBe(0);
});
