/** Generated scenes whose true poses and normals are known. */
import { blankDocument, type PairDocument } from "../../core/project/document.ts";
import { refit } from "../../core/project/refit.ts";
import { transpose } from "../../core/geometry/matrix3.ts";
import {
  cross,
  degreesApart,
  degreesBetween,
  dot,
  plus,
  scaled,
  unit,
} from "../../core/geometry/rotation.ts";
import { pointSet } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import { cameraMove, type Layout } from "../generators/everyday/layout.ts";
import { matchLayout } from "../generators/everyday/match-layout.ts";
import { board, box, GROUND, type Panel, wall } from "../generators/everyday/panels.ts";
import { DEGREE, move, type Vector } from "../generators/space.ts";

const PHOTO = { width: 1500, height: 1000, focalLength: 1350 };

export interface Flaws {
  /** The greatest distortion, as a share of a corner's distance from the centre. */
  distortion?: number;
  /** The deviation of the principal point from the centre, in pixels along each axis. */
  offCentre?: number;
}

/** A few steps along a front that has some relief, turning to keep it in view. */
export function walk(random: Random): Layout {
  const depth = random.between(12, 20);
  const relief = random.between(0.5, 4);
  const panels = [
    GROUND,
    wall([-30, depth + random.between(-5, 5)], [0, depth], 14),
    wall([0, depth], [30, depth + random.between(-5, 5)], 14),
    ...box([random.between(-3, 3), depth - relief / 2], [5, 6, relief], random.between(-0.3, 0.3)),
  ];
  const step: Vector = [random.between(1, 7), random.between(-0.3, 0.3), random.between(-2, 2)];
  const turn = random.between(-5, 5) * DEGREE - Math.atan2(step[0], depth - step[2]);
  const camera = cameraMove(step, turn, random.between(-4, 4) * DEGREE);
  return layoutOf(camera, [{ panels, matches: Math.round(random.between(300, 1500)) }], random);
}

/** A walk that also tilts the camera, which determines its focal length. */
export function tiltedWalk(random: Random): Layout {
  const layout = walk(random);
  const step: Vector = [random.between(3, 5), random.between(-1, 0), random.between(0, 2)];
  const [yaw, pitch] = [random.between(-20, -12), random.between(5, 10)];
  return { ...layout, camera: cameraMove(step, yaw * DEGREE, pitch * DEGREE) };
}

/** A nearly flat front with like windows. Matches that slip by whole bays lie close to the epipolar lines. */
export function facade(random: Random): Layout {
  const { camera } = walk(random);
  const front = board([0, -4, 16], [50, 14], random.between(-20, 20) * DEGREE);
  const porch = box([random.between(-3, 3), 15], [3, 4, 2], 0);
  const bay = random.between(2, 3);
  const ghosts = [-2, -1, 1, 2].map((bays) => ({
    panel: front,
    period: [bays * bay, 0] as const,
    matches: 40,
    isCluster: bays === 1,
  }));
  return { ...layoutOf(camera, [{ panels: [front, ...porch], matches: 1000 }], random), ghosts };
}

/** Two walls that meet at a corner, and the ground. Each is a structure. */
export function corner(random: Random): Layout {
  const [x, z] = [random.between(-1, 1), random.between(7, 9)];
  const walls = [
    wall([x - 6, z + random.between(2, 7)], [x, z], 7),
    wall([x, z], [x + 6, z + random.between(3, 7)], 7),
  ];
  const step: Vector = [random.between(0.7, 2), random.between(-0.5, 0.1), random.between(-1, 1)];
  const camera = cameraMove(step, random.between(-12, -2) * DEGREE, random.between(-4, 4) * DEGREE);
  const things = [...walls, GROUND].map((panel, i) => ({ panels: [panel], matches: 300 - 80 * i }));
  return layoutOf(camera, things, random);
}

/** One wall fills the view. A camera that walks `ahead` leaves both readings of its homography open. */
export function oneWall(random: Random, ahead = 0): Layout {
  const front = board([0, 0, 8], [60, 40], random.between(15, 35) * DEGREE);
  const camera = cameraMove(
    [random.between(0.8, 1.5), 0.2, ahead],
    random.between(-8, 0) * DEGREE,
    2 * DEGREE,
  );
  return layoutOf(camera, [{ panels: [front], matches: 400 }], random);
}

export function turnOnTheSpot(random: Random): Layout {
  const camera = cameraMove(
    [0, 0, 0],
    random.between(8, 25) * DEGREE,
    random.between(-4, 4) * DEGREE,
  );
  return { ...walk(random), camera };
}

/** The camera walks, and two near boxes turn and slide, each in its own way. */
export function twoBoxes(random: Random): Layout {
  const { things, ...rest } = walk(random);
  const boxes = [-1, 1].map((side) => ({
    panels: box([1.3 * side, 5.5], [1.2, 1.2, 1.2], random.between(0.6, 1)),
    matches: 200,
    motion: {
      pivot: [1.3 * side, 0, 5.5] as const,
      axis: [0, 1, 0] as const,
      angle: side * random.between(12, 20) * DEGREE,
      shift: [-0.2 * side, random.between(-0.8, -0.4), 0.4 * side] as const,
    },
  }));
  return {
    ...rest,
    camera: cameraMove([0.6, -0.1, 0.1], -4 * DEGREE),
    things: [{ ...things[0], matches: 600 }, ...boxes],
  };
}

function layoutOf(camera: Layout["camera"], things: Layout["things"], random: Random): Layout {
  return {
    lens: PHOTO,
    camera,
    things,
    noise: random.between(0.1, 0.35),
    outlierShare: random.between(0.1, 0.3),
  };
}

/** A document with the true labels and photos of the right size, and the truth of each structure. */
export function posedScene(
  arrange: (random: Random) => Layout,
  model: "homography" | "fundamental",
  seed: number,
  { distortion = 0, offCentre = 0 }: Flaws = {},
) {
  const flaws = new Random(~seed);
  const random = new Random(seed);
  const sound = arrange(random);
  const layout = {
    ...sound,
    lens: { ...sound.lens, distortion: distortion * flaws.between(-1, 0.5) },
  };
  const { points: exact, labels } = matchLayout(layout, random);
  // The generator's pixels count from the photo's corner, and Pairfit's from the first pixel's centre.
  const shifts = [0, 1].map(() => offCentre * flaws.normal() - 0.5);
  const points = pointSet(
    exact.coordinates.map((value, at) => value + shifts[at % 2]),
    4,
  );
  const { width, height, focalLength } = layout.lens;
  const photo = { name: "photo.png", path: null, sha256: "0".repeat(64), width, height };
  const blank: PairDocument = { ...blankDocument(points, model), photos: [photo, photo], labels };
  const truths = layout.things.map(({ motion, panels }) => ({
    ...poseOf(motion ? [motion, ...layout.camera] : layout.camera),
    normal: normalOf(panels[0]),
  }));
  return { document: refit(blank, labels), focal: focalLength, truths };
}

interface CameraFault {
  /** Of the pinhole that sees the scene, if not the usual one. */
  readonly focalLength?: number;
  /** What the user states, if not the pinhole's focal length. */
  readonly stated?: number;
  /** From the pinhole's pixel to the camera's, both from the photo's centre. */
  readonly warp?: (x: number, y: number, view: number) => number[];
}

const radially = (factor: (r: number) => number) => (x: number, y: number) =>
  [x, y].map((value) => value * factor(Math.hypot(x, y)));

export const FAULTY_CAMERAS = {
  "twice the focal length": { stated: 2700 },
  millimetres: { stated: 32 },
  "matches of resized photos": { warp: (x, y) => [x / 2 - 375, y / 2 - 250] },
  "a fisheye": {
    focalLength: 400,
    stated: 640,
    warp: radially((r) => (640 * Math.atan(r / 400)) / r),
  },
  "an action camera": {
    focalLength: 550,
    stated: 800,
    warp: radially((r) => (800 * Math.atan(r / 550) * (1 + 0.08 * Math.atan(r / 550) ** 2)) / r),
  },
  "strong distortion": { focalLength: 800, warp: radially((r) => 1 / (1 + 0.12 * (r / 900) ** 2)) },
  // The camera pans by 1.5° during the first readout, and tilts by 1° during the second.
  "a rolling shutter": {
    warp: (x, y, view) =>
      view === 0
        ? [x + 0.035 * y * (1 + (x / 1350) ** 2), y + (0.035 * y * x * y) / 1350 ** 2]
        : [x + (0.024 * y * x * y) / 1350 ** 2, y + 0.024 * y * (1 + (y / 1350) ** 2)],
  },
  "wide pixels": { warp: (x, y) => [(x * 45) / 64, y] },
  "a zoom": { warp: (x, y, view) => [x, y].map((value) => value * (view === 0 ? 1 : 0.8)) },
  "a crop": { warp: (x, y) => [x - 120, y + 80] },
} satisfies Record<string, CameraFault>;

/** A `posedScene` through a camera that is not the stated pinhole. */
export function faultyScene(
  arrange: (random: Random) => Layout,
  model: "homography" | "fundamental",
  seed: number,
  { focalLength = PHOTO.focalLength, stated = focalLength, warp = (x, y) => [x, y] }: CameraFault,
) {
  const { document, truths } = posedScene(
    (random) => ({ ...arrange(random), lens: { ...PHOTO, focalLength } }),
    model,
    seed,
  );
  const [cx, cy] = [(PHOTO.width - 1) / 2, (PHOTO.height - 1) / 2];
  const coordinates = document.points.coordinates.slice();
  for (let at = 0; at < coordinates.length; at += 2) {
    const [x, y] = warp(coordinates[at] - cx, coordinates[at + 1] - cy, (at / 2) % 2);
    coordinates.set([x + cx, y + cy], at);
  }
  const warped = {
    ...document,
    points: pointSet(coordinates, 4),
    focal: [stated, stated] as const,
  };
  return { document: refit(warped, document.labels), truths };
}

function poseOf(motions: Layout["camera"]) {
  const moved = (point: Vector) => motions.reduce((at, motion) => move(at, motion), point);
  const shift = moved([0, 0, 0]);
  const axes: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return {
    rotation: transpose(axes.flatMap((axis) => plus(moved(axis), shift, -1))),
    direction: unit(shift),
  };
}

function normalOf({ axes, centre }: Panel) {
  const normal = cross(...axes);
  return scaled(normal, -Math.sign(dot(normal, centre)));
}

/** The larger of the errors in rotation and in direction, in degrees. 180 if either is missing. */
export function poseError(
  found: { rotation: readonly number[]; direction: Vector | null } | undefined,
  truth: { rotation: readonly number[]; direction: Vector },
) {
  if (!found?.direction) return 180;
  return Math.max(
    degreesApart(found.rotation, truth.rotation),
    degreesBetween(found.direction, truth.direction),
  );
}
