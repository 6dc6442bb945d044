/** Video frames in which something moves. The background is the first thing of each. */
import type { Random } from "../../../core/random.ts";
import { DEGREE, type Vector } from "../space.ts";
import { cameraMove, type Layout, type Thing } from "./layout.ts";
import type { Lens } from "./lens.ts";
import { box, GROUND, type Place, VERTICAL, wall } from "./panels.ts";

const VIDEO: Lens = { width: 854, height: 480, focalLength: 900 };

/** Length, height and breadth, in metres. */
const BUS: Vector = [9, 3, 2.5];
const CAR: Vector = [4.2, 1.5, 1.8];
const CART: Vector = [1.4, 1.5, 0.8];

/** The camera turns on the spot and zooms a little, and falls behind the bus that it follows. */
export function panWithVehicle(random: Random): Layout {
  const place: Place = [random.between(-2, 2), random.between(18, 24)];
  const bus = mover(BUS, place, random.between(-35, 35), random.between(0.7, 1.3), 250, random);
  return { ...pan(random), things: [street(1000, random), bus] };
}

export function panWithSmallMover(random: Random): Layout {
  const place: Place = [random.between(-4, 4), random.between(15, 20)];
  const cart = mover(CART, place, random.between(-35, 35), random.between(0.25, 0.6), 30, random);
  return { ...pan(random), things: [street(2000, random), cart] };
}

/** Two cars pass each other before a camera on a tripod. */
export function fixedWithTwoMovers(random: Random): Layout {
  const car = (place: Place, heading: number, matches: number): Thing =>
    mover(CAR, place, heading + random.between(-30, 30), random.between(0.3, 0.8), matches, random);
  return {
    lens: VIDEO,
    camera: [],
    things: [
      street(1200, random),
      car([random.between(-3.5, -2.5), random.between(11, 14)], 0, 160),
      car([random.between(3, 5), random.between(17, 21)], 180, 70),
    ],
    noise: random.between(0.06, 0.12),
    outlierShare: random.between(0.02, 0.05),
  };
}

/**
 * The background has parallax. The car comes towards the camera and the hand sinks as it steps,
 * since a motion along the step would keep to the background's epipolar lines.
 */
export function handHeldWithMover(random: Random): Layout {
  const step: Vector = [random.between(0.25, 0.45), random.between(0.05, 0.1), 0];
  const place: Place = [random.between(0, 2), random.between(9, 11)];
  const car = mover(CAR, place, random.between(-130, -115), random.between(0.7, 1.1), 180, random);
  const { panels, matches } = street(1000, random);
  const kiosk = box([random.between(-3, -2.4), 7], [1.2, 2.4, 1.2], random.between(0, 1));
  return {
    lens: VIDEO,
    camera: cameraMove(step, random.between(-2, 1) * DEGREE, random.between(-1, 1) * DEGREE),
    things: [{ panels: [...panels, ...kiosk], matches }, car],
    noise: random.between(0.12, 0.3),
    outlierShare: random.between(0.03, 0.1),
  };
}

function pan(random: Random): Omit<Layout, "things"> {
  const right = random.between(0.8, 2.2) * DEGREE;
  return {
    lens: VIDEO,
    zoom: random.between(0.98, 1.03),
    camera: cameraMove([0, 0, 0], right, random.between(-0.3, 0.3) * DEGREE),
    noise: random.between(0.08, 0.2),
    outlierShare: random.between(0.02, 0.06),
  };
}

/** The ground, and a row of houses that stand at different distances. */
function street(matches: number, random: Random): Thing {
  const houses = [-36, -22, -8, 6, 20].map((left) => {
    const depth = random.between(28, 42);
    return wall([left, depth], [left + 15, depth + random.between(-3, 3)], random.between(7, 14));
  });
  return { panels: [GROUND, ...houses], matches };
}

/** A box that drives `travel` metres along its heading, given in degrees, and steers a little. */
function mover(
  size: Vector,
  place: Place,
  headingDegrees: number,
  travel: number,
  matches: number,
  random: Random,
): Thing {
  const heading = headingDegrees * DEGREE;
  return {
    panels: box(place, size, heading),
    matches,
    motion: {
      pivot: [place[0], 0, place[1]],
      axis: VERTICAL,
      angle: random.between(-2, 2) * DEGREE,
      shift: [travel * Math.cos(heading), 0, travel * Math.sin(heading)],
    },
  };
}
