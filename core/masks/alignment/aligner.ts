/** The photometric cost of one structure at each superpixel of one photo. */
import { median } from "../../order-statistics.ts";
import { blurForScale, type WorkingImage } from "../photo/working-image.ts";
import { geodesicsFrom, type Segmentation } from "../photo/segmentation.ts";
import { exposureOf, noiseModelOf, scaleOctavesOf } from "./calibration.ts";
import { Comparison, MOMENTS, type Templates, templatesOf } from "./comparison.ts";
import { WarpSearch } from "./search.ts";
import type { WarpModel } from "./warps.ts";

export interface Alignment {
  /** How many superpixels hold a match of the structure. */
  readonly anchorCount: number;
  /**
   * For each superpixel, the geodesic distance to the nearest anchor; infinite beyond
   * `MAX_DISTANCE`.
   */
  readonly distances: Float64Array;
  /** For each superpixel, the cost that `alignLocally` returns, less any discount. */
  readonly costs: Float32Array;
  /** The local warp of each superpixel, or NaN. */
  readonly warps: Float32Array;
}

/** Superpixel sides. A structure is not searched for farther from its anchors. */
const MAX_DISTANCE = 70;

/**
 * If the anchors' median cost is higher, as under a change of lighting or blur, the excess is
 * discounted from textured superpixels.
 */
const TYPICAL_ANCHOR_COST = -1;
const MAX_DISCOUNT = 2;

/** Squared grey levels. A superpixel of this variance gets half the discount. */
const HALF_DISCOUNT_VARIANCE = 8;

export class Aligner {
  /** By the scale change in octaves. The photo with more detail is blurred to match the other. */
  private readonly levels = new Map<number, [Templates, WorkingImage]>();

  constructor(
    private readonly segmentation: Segmentation,
    private readonly other: Segmentation,
  ) {}

  align(warps: WarpModel): Alignment {
    const { segmentation } = this;
    const { anchors } = warps;
    const [templates, image] = this.level(scaleOctavesOf(warps));
    const exposure = exposureOf(segmentation, this.other, anchors);
    const comparison = new Comparison(templates, segmentation.superpixels.colours, image, exposure);
    const geodesics = geodesicsFrom(segmentation.graph, anchors.superpixels, MAX_DISTANCE);
    const search = new WarpSearch(
      segmentation,
      warps,
      comparison,
      noiseModelOf(segmentation, warps, comparison),
    );
    for (const s of geodesics.order) search.visit(s, geodesics.nearest);

    const excess = median(anchors.superpixels.map((s) => search.costs[s])) - TYPICAL_ANCHOR_COST;
    const discount = Math.min(Math.max(excess, 0), MAX_DISCOUNT);
    const costs = search.costs.map((cost, s) => {
      const variance = templates.moments[MOMENTS * s];
      return cost - (discount * variance) / (variance + HALF_DISCOUNT_VARIANCE);
    });
    const anchorCount = anchors.superpixels.length;
    return { anchorCount, distances: geodesics.distances, costs, warps: search.found };
  }

  private level(octaves: number): [Templates, WorkingImage] {
    const { image, superpixels } = this.segmentation;
    const level = this.levels.get(octaves) ?? [
      templatesOf(blurForScale(image, 2 ** -octaves), superpixels),
      blurForScale(this.other.image, 2 ** octaves),
    ];
    this.levels.set(octaves, level);
    return level;
  }
}
