import { expect, test } from "vitest";
import { snapPoint, snapRegions, type SnapRequest } from "../../../core/matching/snap.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import { paint, texture, turn, warped, type Shade } from "./textures.ts";

const SIZE = { width: 320, height: 240 };
const wall = texture(1);

/** Paints only the regions that the snap asks for. */
function snap(shades: Shade[], request: SnapRequest) {
  const [first, second] = snapRegions(request, [SIZE, SIZE]).map((region, view) => {
    const { left, top, width, height } = region;
    return { region, image: paint((x, y) => shades[view](x + left, y + top), width, height) };
  });
  return snapPoint([first, second], request);
}

test.each([
  ["a shift", [1, 0, 3.3, 0, 1, -7.8, 0, 0, 1], true],
  ["a slanted view", [0.7, 0.3, 20, -0.2, 1.1, 30, 0.0008, 0, 1], true],
  ["a turn and a zoom", turn(140, 2), true],
  ["a turn that it is not told of", turn(68, 1.2), false],
])(
  "finds the point to a tenth of a pixel after %s and a change of light",
  (_name, homography, isTold) => {
    const point = [150.4, 110.7] as const;
    const [x, y] = transfer(homography, ...point);
    const view = warped((u, v) => 40 + 0.6 * wall(u, v), homography);
    const request = { point, guess: [x + 9.2, y - 6.5], ...(isTold && { homography }) } as const;
    const { point: found, snapped } = snap([wall, view], request);
    expect(snapped).toBe(true);
    expect(Math.hypot(found[0] - x, found[1] - y)).toBeLessThan(0.1);
  },
);

test("works near a corner of the photo", () => {
  const { point } = snap([wall, wall], { point: [4, 235], guess: [7, 231], homography: turn(0) });
  expect(Math.hypot(point[0] - 4, point[1] - 235)).toBeLessThan(0.1);
});

test("takes the nearest of repeated details", () => {
  const tiles: Shade = (x, y) => wall(x % 14, y);
  const { point } = snap([tiles, tiles], {
    point: [100, 100],
    guess: [126, 101],
    homography: turn(0),
  });
  expect(Math.hypot(point[0] - 128, point[1] - 100)).toBeLessThan(0.1);
});

const edge: Shade = (x, y) => 128 + 100 * Math.tanh((x - y) / 2);

test.each([
  ["a blank place", () => 90, () => 90],
  ["a straight edge", edge, edge],
  ["something else", wall, texture(2)],
])("leaves the guess alone on %s", (_name, first, second) => {
  for (const homography of [turn(0), undefined, Array(9).fill(0)]) {
    const result = snap([first, second], { point: [100, 100], guess: [103, 98], homography });
    expect(result).toEqual({ point: [103, 98], snapped: false });
  }
});
