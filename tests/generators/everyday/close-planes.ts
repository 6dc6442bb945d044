import type { Random } from "../../../core/random.ts";
import { DEGREE } from "../space.ts";
import { cameraMove, type Layout } from "./layout.ts";
import { type Lens, type Pixel, rayThrough } from "./lens.ts";
import { board } from "./panels.ts";

const STEREO: Lens = { width: 440, height: 380, focalLength: 500 };
/** In metres. */
const BASELINE = 0.04;

/** Each board's centre and size in the first view, its disparity in pixels, and its share of the matches. */
const BOARDS: readonly { centre: Pixel; size: Pixel; disparity: number; share: number }[] = [
  { centre: [220, 190], size: [900, 800], disparity: 5, share: 0.4 },
  { centre: [115, 115], size: [170, 160], disparity: 7, share: 0.2 },
  { centre: [330, 160], size: [150, 210], disparity: 9, share: 0.22 },
  { centre: [165, 300], size: [240, 120], disparity: 11.5, share: 0.18 },
];

/**
 * A rectified stereo pair of three boards before a wall. From one plane to the next the disparity
 * steps by about 2 px: under the usual threshold of RANSAC, and far over the noise. A seed gives
 * the same planes for any number of matches.
 */
export function closePlanes(matches: number, random: Random): Layout {
  const things = BOARDS.map(({ centre, size, disparity, share }) => {
    const metresPerPixel = BASELINE / (disparity + random.between(-0.25, 0.25));
    const depth = STEREO.focalLength * metresPerPixel;
    const [x, y] = rayThrough(STEREO, centre);
    const panel = board(
      [x * depth, y * depth, depth],
      [size[0] * metresPerPixel, size[1] * metresPerPixel],
      random.between(-10, 10) * DEGREE,
    );
    return { panels: [panel], matches: Math.round(share * matches) };
  });
  return {
    lens: STEREO,
    camera: cameraMove([BASELINE, 0, 0]),
    things,
    noise: random.between(0.06, 0.1),
    outlierShare: random.between(0.02, 0.04),
  };
}
