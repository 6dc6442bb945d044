import { expect, it } from "vitest";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { pointOf } from "../../../core/geometry/views.ts";
import { median } from "../../../core/order-statistics.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import {
  cross,
  plus,
  rotationBy,
  times,
  unit,
  type Vector,
} from "../../../core/geometry/rotation.ts";
import { camerasOf } from "../../../core/motion/calibration.ts";
import { frontView } from "../../../core/motion/pictures/front-view.ts";
import type { Picture } from "../../../core/motion/pictures/picture.ts";
import { rectify } from "../../../core/motion/pictures/rectify.ts";
import { cameraMove } from "../../generators/everyday/layout.ts";
import { posedScene, walk } from "../../support/posed-scenes.ts";

const PHOTO = { width: 1500, height: 1000 };

function rectified(step: Vector, turn: number) {
  const { document } = posedScene(
    (random) => ({ ...walk(random), camera: cameraMove(step, turn, 0.03) }),
    "fundamental",
    0,
  );
  return { document, pictures: rectify(document.structures[0].fitted!.parameters, [PHOTO, PHOTO]) };
}

/** Where steps of one pixel to the right and down lead, from the photo's centre. */
function stepsIn({ matrix }: Picture) {
  const [centre, right, down] = [
    [750, 500],
    [751, 500],
    [750, 501],
  ].map(([x, y]) => transfer(matrix, x, y));
  return [right, down].flatMap((end) => end.map((value, axis) => value - centre[axis]));
}

it.each<[Vector, number]>([
  [[3, 0.2, 0.5], -0.2],
  [[-3, 0.2, 0.5], 0.2],
  [[0.1, -2, 0], 0],
])(
  "a step of %j is rectified: rows agree, and the photos are whole, unmirrored and full size",
  (step, turn) => {
    const { document, pictures } = rectified(step, turn);
    if (typeof pictures === "string") throw new Error(pictures);
    const gaps = Array.from(rowsLabelled(document.labels, 1), (row) => {
      const [first, second] = pictures.map(
        ({ matrix, view }) => transfer(matrix, ...pointOf(document.points, row, view))[1],
      );
      return Math.abs(first - second);
    });
    expect(median(gaps)).toBeLessThan(0.6);
    for (const picture of pictures) {
      const [a, b, c, d] = stepsIn(picture);
      expect([a - d, b + c]).toEqual([expect.closeTo(0, 2), expect.closeTo(0, 2)]);
      expect(Math.hypot(a, b)).toBeCloseTo(1, 0.7);
      if (step[1] > 0) expect(a).toBeGreaterThan(0.8);
      for (const [x, y] of [
        [0, 0],
        [1499, 0],
        [0, 999],
        [1499, 999],
      ]) {
        const [u, v] = transfer(picture.matrix, x, y);
        expect(Math.min(u, v, picture.width - u, picture.height - v)).toBeGreaterThan(-1e-6);
      }
    }
  },
);

it("a camera that moved forward is refused", () => {
  expect(rectified([0.2, 0, 3], 0).pictures).toContain("an epipole lies inside photo 1");
  expect(rectified([1.9, 0, 3], 0).pictures).toContain("too near the edge");
});

it.each<[string, Vector, Vector]>([
  ["a wall aslant", [0.6, 0, -0.8], [-0.5, 0, 6]],
  ["a wall to the side", [1, 0, 0.05], [-2, 0, 7]],
])(
  "a square on %s is an upright square from the front, though the camera looks up",
  (_, facing, centre) => {
    const pitch = rotationBy([-0.15, 0, 0]);
    const [normal, down, middle] = [unit(facing), [0, 1, 0], centre].map((it) =>
      times(pitch, it as Vector),
    );
    const right = cross(normal, down);
    const places = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([across, along]): Vector => {
      const [x, y, z] = plus(plus(middle, right, across), down, along);
      return [749.5 + (1350 * x) / z, 499.5 + (1350 * y) / z, 1];
    });
    const [camera] = camerasOf({ photos: [PHOTO, PHOTO] }, [1350, 1350]);
    // A few matches with an oblique normal must not tilt the picture.
    const others = [
      { normal: unit([0.2, -1, 0.3]), size: 20 },
      ...(facing[0] === 1 ? [{ normal: times(pitch, [0, -1, 0]), size: 100 }] : []),
    ];
    const picture = frontView(camera, PHOTO, { normal, others }, places)!;
    const [[left, top], ...rest] = places.map(([x, y]) => transfer(picture.matrix, x, y));
    const side = rest[0][0] - left;
    const square = [
      [left + side, top],
      [left + side, top + side],
      [left, top + side],
    ];
    expect(rest.flat()).toEqual(square.flat().map((value) => expect.closeTo(value, 6)));
    expect(
      Math.min(left, top, side - 200, picture.width - left - side, picture.height - top - side),
    ).toBeGreaterThan(0);
  },
);
