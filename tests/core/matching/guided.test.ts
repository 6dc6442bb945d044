import { expect, test } from "vitest";
import { findMoreMatches } from "../../../core/matching/find-more.ts";
import { guidedMatches, predictorOf, searchRadiusOf } from "../../../core/matching/guided.ts";
import { matchFeatures } from "../../../core/matching/match.ts";
import { fitModel } from "../../../core/geometry/fit-model.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { renderPair } from "../../../scripts/demos/photos/render-pair.ts";
import { detect, misses, paint, settings, texture, turn, warped, within } from "./textures.ts";

test.each(["corner", "table"] as const)(
  "finds right new matches for each structure of the %s",
  async (name) => {
    const { images, model, trueLabel } = renderPair(name);
    const [first, second] = [await detect(images[0]), await detect(images[1])];
    const { points } = matchFeatures(first, second, settings({ ratio: 0.7 }));
    const known = pointsToRows(points);
    const labelOf = ([x1, y1, x2, y2]: number[]) => trueLabel(x1, y1, x2, y2);
    const labels = Int32Array.from(known, labelOf);
    const rowsOf = (label: number) => [...known.keys()].filter((row) => labels[row] === label);
    const structures = [1, 2, 3].map((label) => ({
      label,
      fitted: fitModel(model, points, rowsOf(label)),
    }));
    const found = findMoreMatches(first, second, { points, labels, model, structures });
    const rows = pointsToRows(found.points);
    for (const { label } of structures) {
      const more = rows.filter((_, row) => found.labels[row] === label);
      expect(more.length).toBeGreaterThan(0.05 * rowsOf(label).length);
      expect(more.filter((row) => labelOf(row) === label).length).toBeGreaterThan(
        0.85 * more.length,
      );
    }
    const inliers = [...known.filter((_, row) => labels[row] > 0), ...rows];
    const sharesAPoint = (row: number[]) =>
      inliers.some(
        (other) =>
          other !== row &&
          [0, 2].some((x) => Math.hypot(other[x] - row[x], other[x + 1] - row[x + 1]) < 1),
      );
    expect(rows.filter(sharesAPoint)).toEqual([]);

    // Those that a milder ratio test finds too have the score that it gives them.
    const mild = matchFeatures(first, second, settings({ ratio: 0.9 }));
    const scores = new Map(
      pointsToRows(mild.points).map((row, at) => [row.join(), mild.scores[at]]),
    );
    const shared = [...rows.keys()].filter((at) => scores.has(rows[at].join()));
    const same = shared.filter((at) => scores.get(rows[at].join()) === found.scores[at]);
    expect(same.length).toBeGreaterThan(Math.max(20, 0.9 * shared.length));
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
    labels: new Int32Array(4).fill(1),
    model: "homography",
    structures: [{ label: 1, fitted }],
  } as const;
}

test("matches a repeating pattern that defeats the ratio test, near the structure and then all over", async () => {
  const tiles = (x: number, y: number) => wall((x + 480) % 48, (y + 480) % 48);
  const [first, second] = [
    await detect(paint(tiles)),
    await detect(paint(warped(tiles, homography))),
  ];
  const { points, model, structures } = clicked(homography);
  const [{ fitted }, inliers] = [structures[0], pointsToRows(points)];
  const predict = predictorOf({ model, fitted, inliers }, searchRadiusOf(inliers, 1));
  const firstRound = guidedMatches(first, second, { model, fitted, predict });
  // A location with several orientations is matched once for each.
  const rows = new Map(firstRound.map(({ row }) => [row.join(), row]));
  const more = { points: pointsFromRows([...rows.values()], 4) };
  const plain = within(2, misses(matchFeatures(first, second, settings()), homography));
  expect(more.points.count).toBeGreaterThan(3 * plain.length + 50);
  expect(within(2, misses(more, homography))).toHaveLength(more.points.count);
  for (const [x, y] of pointsToRows(more.points))
    expect(Math.hypot(x - 160, y - 120)).toBeLessThan(100);

  const spread = findMoreMatches(first, second, clicked(homography));
  expect(spread.points.count).toBeGreaterThan(2 * more.points.count);
  expect(within(2, misses(spread, homography))).toHaveLength(spread.points.count);
});

test("finds next to nothing for a wrong model, and nothing for no rows", async () => {
  const [first, second] = [await detect(paint(wall)), await detect(paint(texture(4)))];
  expect(findMoreMatches(first, second, clicked(homography)).points.count).toBeLessThan(3);
  expect(
    findMoreMatches(first, first, { ...clicked(turn(0)), labels: new Int32Array(4) }).points.count,
  ).toBe(0);
});
