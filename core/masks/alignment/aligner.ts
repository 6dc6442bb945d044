/** How well one structure lines up each superpixel of one photo with the other photo. */
import { median } from "../../order-statistics.ts";
import { seenFromAfar, type Picture } from "../photo/picture.ts";
import { reachOf } from "../photo/reach.ts";
import type { Sheet } from "../photo/sheet.ts";
import { doublingsOf, exposureOf, tolerancesOf } from "./calibration.ts";
import { Comparison } from "./comparison.ts";
import { Search } from "./search.ts";
import { MOMENTS, type Textures, texturesOf } from "./textures.ts";
import type { Warps } from "./warps.ts";

export interface Alignment {
  /** How many superpixels hold a match of the structure. */
  readonly anchorCount: number;
  /** For each superpixel, the geodesic distance to the nearest of those; infinite if far. */
  readonly distances: Float64Array;
  /** As `settle` gives them. */
  readonly costs: Float32Array;
  /** The local warp of each superpixel, or NaN. */
  readonly warps: Float32Array;
}

/** Sides of a superpixel. So far from its matches, a structure is not looked for. */
const FARTHEST = 70;

/** If half of the anchors cost more, as under other light or blur, texture is forgiven the excess. */
const USUAL_COST = -1;
const MOST_FORGIVEN = 2;

/** Squared grey levels. A superpixel of this variance is forgiven half as much. */
const FAINT_TEXTURE = 8;

export class Aligner {
  /** By the doublings of the zoom between them: the nearer photo is blurred to look like the other. */
  private readonly levels = new Map<number, [Textures, Picture]>();

  constructor(
    private readonly sheet: Sheet,
    private readonly other: Sheet,
  ) {}

  align(warps: Warps): Alignment {
    const { sheet } = this;
    const { anchors } = warps;
    const [textures, picture] = this.level(doublingsOf(warps));
    const exposure = exposureOf(sheet, this.other, anchors);
    const comparison = new Comparison(textures, sheet.superpixels.colours, picture, exposure);
    const reach = reachOf(sheet.borders, anchors.superpixels, FARTHEST);
    const search = new Search(sheet, warps, comparison, tolerancesOf(sheet, warps, comparison));
    for (const s of reach.order) search.visit(s, reach.nearest);

    const excess = median(anchors.superpixels.map((s) => search.costs[s])) - USUAL_COST;
    const forgiven = Math.min(Math.max(excess, 0), MOST_FORGIVEN);
    const costs = search.costs.map((cost, s) => {
      const variance = textures.moments[MOMENTS * s];
      return cost - (forgiven * variance) / (variance + FAINT_TEXTURE);
    });
    const anchorCount = anchors.superpixels.length;
    return { anchorCount, distances: reach.distances, costs, warps: search.found };
  }

  private level(doublings: number): [Textures, Picture] {
    const { picture, superpixels } = this.sheet;
    const level = this.levels.get(doublings) ?? [
      texturesOf(seenFromAfar(picture, 2 ** -doublings), superpixels),
      seenFromAfar(this.other.picture, 2 ** doublings),
    ];
    this.levels.set(doublings, level);
    return level;
  }
}
