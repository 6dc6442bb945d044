/** Photos of scenes in which only the camera moves, so that all their panels are one thing. */
import type { Random } from "../../../core/random.ts";
import { DEGREE, type RigidMotion, type Vector } from "../space.ts";
import { cameraMove, type Layout } from "./layout.ts";
import type { Lens } from "./lens.ts";
import { board, box, GROUND, type Panel, wall } from "./panels.ts";

const PHOTO: Lens = { width: 1200, height: 800, focalLength: 1100 };

/** The ground, three walls, and a monument that stands free in front of them. */
export function courtyard(random: Random): Layout {
  const [left, right] = [random.between(-8, -5), random.between(5, 8)];
  const back = random.between(20, 28);
  const panels = [
    GROUND,
    wall([left - 2, 4], [left, back], 9),
    wall([left, back], [right, back + 2], 12),
    wall([right, back + 2], [right + 2, 4], 7),
    ...box([random.between(-1.5, 1.5), random.between(7, 10)], [1.6, 3, 1.6], random.between(0, 1)),
  ];
  const step: Vector = [random.between(1, 2.5), random.between(-0.2, 0.2), random.between(-1, 1)];
  return still(panels, 1200, stepAndAim(step, 14, random), random);
}

/** A sign, a far building and, in half of the scenes, a wall between. Nothing joins them. */
export function separatePlanes(random: Random): Layout {
  const heading = (): number => random.between(-30, 30) * DEGREE;
  const panels = [
    board([-0.8, 0.3, random.between(2.7, 3.3)], [1, 1.2], heading()),
    board([2, -6, random.between(40, 60)], [16, 20], heading()),
    board([3.6, 0.5, random.between(9, 11)], [3, 4], heading()),
  ].slice(0, 2 + random.below(2));
  const step: Vector = [
    random.between(0.3, 0.6),
    random.between(-0.1, 0.1),
    random.between(0, 0.2),
  ];
  return still(panels, 700, stepAndAim(step, 8, random), random);
}

/**
 * A front with rows of like windows, a wing and the ground. The camera also rises, since a slip of
 * one bay along a level step would keep to the epipolar lines, and no F could tell it from depth.
 */
export function repeatedFacade(random: Random): Layout {
  const depth = random.between(17, 21);
  const front = wall([-7, depth], [16, depth + random.between(-2, 2)], 14);
  const panels = [front, wall([-8, 8], [-7, depth], 10), GROUND];
  const [bay, storey] = [random.between(1.8, 2.6), random.between(2.8, 3.4)];
  const step: Vector = [random.between(1.5, 2.5), random.between(-1, -0.6), random.between(-1, 0)];
  return {
    ...still(panels, 1000, stepAndAim(step, depth, random), random),
    ghosts: [
      { panel: front, period: [bay, 0], matches: 60, isCluster: false },
      { panel: front, period: [0, storey], matches: 30, isCluster: false },
      { panel: front, period: [-bay, 0], matches: 35, isCluster: true },
      { panel: front, period: [0, -storey], matches: 20, isCluster: true },
    ],
    outlierShare: random.between(0.05, 0.15),
  };
}

/** The camera also tilts, so that a point meets different parts of the lens in the two views. */
export function courtyardThroughLens(random: Random): Layout {
  const layout = courtyard(random);
  const tilt = cameraMove([0, 0, 0], 0, random.between(4, 8) * DEGREE);
  return { ...layout, lens: ordinaryLens(random), camera: [...layout.camera, ...tilt] };
}

/** One wall fills both views. */
export function wallThroughLens(random: Random): Layout {
  const front = board([0, 0, 8], [60, 40], random.between(-25, 25) * DEGREE);
  const step: Vector = [random.between(1, 2), random.between(-0.3, 0.3), random.between(-1, 1)];
  const camera = cameraMove(step, random.between(-4, 2) * DEGREE, random.between(-4, 4) * DEGREE);
  return { ...still([front], 1200, camera, random), lens: ordinaryLens(random) };
}

function ordinaryLens(random: Random): Lens {
  return { ...PHOTO, distortion: random.between(-0.04, -0.02) };
}

/** Steps aside, then turns back to face roughly the point that lay this far ahead. */
function stepAndAim(step: Vector, depth: number, random: Random): RigidMotion[] {
  const slack = (): number => random.between(-2, 2) * DEGREE;
  return cameraMove(step, slack() - Math.atan2(step[0], depth), slack());
}

function still(panels: Panel[], matches: number, camera: RigidMotion[], random: Random): Layout {
  return {
    lens: PHOTO,
    camera,
    things: [{ panels, matches }],
    noise: random.between(0.1, 0.35),
    outlierShare: random.between(0.08, 0.3),
  };
}
