/** The photometric cost of one structure at each superpixel of one photo. */
import { jacobianOf } from "../../geometry/two-view.ts";
import { runPixelLoop } from "../../kernels/pixel-kernel.ts";
import { exposureOf } from "../../matching/working-image.ts";
import { median } from "../../order-statistics.ts";
import { sampleOfRows } from "../../points.ts";
import { geodesicsFrom, type Segmentation } from "../segmentation.ts";
import { ANCHOR_SIZE, WARP_SIZE, type WarpModel } from "./warps.ts";

export interface Alignment {
  /** How many superpixels hold a match of the structure. */
  readonly anchorCount: number;
  /** For each superpixel, the geodesic distance to the nearest anchor; infinite beyond `MAX_DISTANCE`. */
  readonly distances: Float32Array;
  /**
   * For each superpixel, log(residual / texture) at its best warp: negative if texture aligns, positive
   * if texture or colour differs, 0 for a plain patch, and infinite outside the other photo.
   */
  readonly costs: Float32Array;
  /** The local warp of each superpixel, or NaN. */
  readonly warps: Float32Array;
}

/** Superpixel sides. A structure is not searched for farther from its anchors. */
const MAX_DISTANCE = 70;

/**
 * The penalty on a shift of one cell from a prediction. It is weak for an object, which may deform or
 * vary in depth between its matches, and strong for the background, which must not follow a slow mover.
 */
const STIFFNESS = { object: 0.01, background: 0.7 };

/** Cells. A plane's stiffness is (PLANE_NOISE / its noise scale)². */
const PLANE_NOISE = 0.15;

const SCALE_SAMPLES = 50;

/** Each octave takes four times as long to blur. */
const MAX_OCTAVES = 3;

export function align(
  { image, superpixels, graph }: Segmentation,
  { image: other }: Segmentation,
  model: WarpModel,
  isBackground: boolean,
  maxDistance = isBackground ? Infinity : MAX_DISTANCE,
): Alignment {
  const { anchors, homography, fundamental, isPlanar, offsets } = model;
  const { count } = superpixels;
  const anchorCount = anchors.superpixels.length;
  const { distances, nearest, order } = geodesicsFrom(graph, anchors.superpixels, maxDistance);
  const ofPlane = (PLANE_NOISE / Math.max(model.scale, PLANE_NOISE / 10)) ** 2;
  const stiffness = offsets ? STIFFNESS[isBackground ? "background" : "object"] : ofPlane;
  const [costs, warps] = [new Float32Array(count), new Float32Array(WARP_SIZE * count)];
  // prettier-ignore
  runPixelLoop("alignSuperpixels", [
    image.colours, image.width, image.height, other.colours, other.width, other.height,
    exposureOf(image, other, anchors.matches), scaleOctavesOf(model),
    count, superpixels.means, superpixels.starts, superpixels.cells, graph.starts, graph.neighbours,
    Float32Array.from(homography), fundamental ? Float32Array.from(fundamental) : 0,
    Number(isPlanar), Number(offsets !== null), stiffness, offsets ? 2 : 1,
    offsets ?? 0, Int32Array.from(anchors.superpixels), anchorCount, order, order.length, nearest,
  ], [costs, warps]);
  return { anchorCount, distances, costs, warps };
}

/** log₂ of the structure's scale change from this photo to the other, rounded. */
function scaleOctavesOf({ anchors, homography, offsets }: WarpModel): number {
  const areas = Array.from(sampleOfRows(anchors.superpixels.length, SCALE_SAMPLES), (i) => {
    const [a, b, c, d] = jacobianOf(
      homography,
      anchors.matches[4 * i],
      anchors.matches[4 * i + 1],
    ).map((entry, at) => entry + (offsets?.[ANCHOR_SIZE * i + 4 + at] ?? 0));
    return Math.abs(a * d - b * c) || 1;
  });
  const octaves = Math.round(Math.log2(median(areas)) / 2);
  return Math.min(Math.max(octaves, -MAX_OCTAVES), MAX_OCTAVES);
}
