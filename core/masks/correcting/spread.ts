/**
 * Spreads a label from seed pixels to the edges of what they lie on. As in Paint Selection (Liu, Sun
 * and Shum, SIGGRAPH 2009), each pixel near the seeds either takes the label or keeps its own, so a
 * stroke changes nothing that it is not connected to. The choice u is a cut that minimises
 *
 *   E(u) = smoothness · Σ |W ∇u| − Σ logOdds · u
 *
 * where W is small across the photo's edges, and the log odds are a weighted sum of `Cues`.
 */
import type { PhotoArea } from "../../geometry/painting.ts";
import type { Image, PixelLabels } from "../../image.ts";
import { runPixelLoop } from "../../kernels/pixel-kernel.ts";
import { BIN_COUNT, colourBin, ColourHistogram } from "../labelling/colour-histogram.ts";
import { absorbIslands, connectedCells } from "./fill.ts";
import { type Margin, Patch } from "./patch.ts";

/** A photo as it is being corrected. Its arrays have the size of `photo`. */
export interface Canvas {
  readonly photo: Image;
  readonly mask: PixelLabels;
  /** 1 where the user drew. No label spreads there. */
  readonly drawn: Uint8Array;
  isObject(label: number): boolean;
  /** From −1 to 1: how badly its label's motion aligns a pixel with the other photo. 0 if that says nothing. */
  misalignment(pixel: number): number;
}

export interface Seeds {
  readonly label: number;
  readonly pixels: readonly number[];
  /** Those of them that take the label whatever the cues say. */
  readonly certain: readonly number[];
  readonly kind: keyof typeof KINDS;
}

/** The weight of each cue. */
interface Cues {
  readonly prior: number;
  /** 1 if the label is an object's. Objects are small, and the background and planes large. */
  readonly object?: number;
  /** The log odds of the pixel's colour among the seeds, against their surroundings. */
  readonly seedColour: number;
  /** The same among the pixels that have the label already, against the others. */
  readonly labelColour?: number;
  /** The log of the geodesic distance from the seeds, or in a box from its sides. */
  readonly geodesic: number;
  readonly misalignment: number;
  /** The log of how much nearer the label's border is to the pixel than to the farthest seed. */
  readonly depth?: number;
  /** 1 at a seed. In a box it rises to 1 towards the middle. */
  readonly seed?: number;
}

interface Kind {
  readonly margin: Margin;
  /** Each further cut learns its colours from the last, as in GrabCut. */
  readonly cuts: number;
  /** From simulated corrections of video frames: by logistic regression, or for a new thing by the best IoU. */
  readonly weights: Cues;
}

const KINDS = {
  /** A part of a structure. */
  stroke: {
    margin: { ofPhoto: 0.05, ofSeeds: 0.25 },
    cuts: 1,
    weights: {
      prior: 1.3,
      object: -1.6,
      seedColour: 0.5,
      labelColour: 0.6,
      geodesic: -0.8,
      misalignment: 1.7,
      depth: 0.75,
    },
  },
  /** Where a stroke's pixels seem to lie in the other photo. */
  transfer: {
    margin: { ofPhoto: 0.03, ofSeeds: 0.25 },
    cuts: 1,
    weights: {
      prior: 0,
      object: -1.5,
      seedColour: 0.4,
      labelColour: 0.4,
      geodesic: -0.4,
      misalignment: 2.6,
      depth: 0.5,
      seed: 1.3,
    },
  },
  /** Some of a new thing. */
  click: {
    margin: { ofPhoto: 0.2, ofSeeds: 0 },
    cuts: 3,
    weights: { prior: 3, seedColour: 0.5, geodesic: -1, misalignment: 1.5 },
  },
  /** All of a new thing, and some of its surroundings. */
  box: {
    margin: { ofPhoto: 0.02, ofSeeds: 0.15 },
    cuts: 3,
    weights: { prior: -3, seedColour: 1.3, geodesic: 0.6, misalignment: 2, seed: 1 },
  },
} satisfies Record<string, Kind>;

/** Of the cut: the weight of a boundary's length, W across the strongest edge, and the grey levels at which W is halfway. */
const CUT = { smoothness: 2, floor: 0.08, edgeContrast: 10, steps: 50 };

/** Log odds that no boundary outweighs. */
const CERTAIN = 100;

/** Of a fill. What erasing leaves of a false part is false too, whereas a hole in an object is often real. */
const MAX_ISLAND = { object: 0.03, other: 0.3 };

/** A fill that reaches the side of its patch is made again, with twice the margin. */
const MAX_WIDENINGS = 2;

/** The pixels that take the label, with a rim of those beside them that have it already. */
export function spread(canvas: Canvas, seeds: Seeds, widenings = MAX_WIDENINGS): PhotoArea | null {
  if (seeds.pixels.length === 0) return null;
  const { mask, drawn } = canvas;
  const { label, pixels, kind } = seeds;
  const { margin, cuts } = KINDS[kind];
  const patch = new Patch(canvas.photo, pixels, margin, 2 ** (MAX_WIDENINGS - widenings));
  const { image, count, pixelOf } = patch;
  const [isSeed, isCertain] = [pixels, seeds.certain].map((some) => patch.cellsWith(some));
  const covered = new Set(pixels.map((pixel) => mask.labels[pixel]));
  const [has, u, fixed] = [new Uint8Array(count), new Float32Array(count), new Float32Array(count)];
  for (let cell = 0; cell < count; cell++) {
    const own = mask.labels[pixelOf[cell]];
    has[cell] = Number(own === label);
    u[cell] = has[cell] | isSeed[cell];
    if (has[cell] || isCertain[cell]) fixed[cell] = CERTAIN;
    else if (!covered.has(own) || drawn[pixelOf[cell]] || (kind === "box" && !isSeed[cell]))
      fixed[cell] = -CERTAIN;
  }
  const logOddsAfter = cueModel(canvas, seeds, patch, { isSeed, has, fixed });
  const { smoothness, floor, edgeContrast, steps } = CUT;
  for (let cut = 0; cut < cuts; cut++) {
    const grid = [image.colours, image.width, image.height, logOddsAfter(u)];
    runPixelLoop("cutGrid", [...grid, smoothness, floor, edgeContrast, steps], [u]);
  }
  const reached = connectedCells(u, isSeed, has, image.width);
  if (widenings > 0 && patch.cutsOff((cell) => reached[cell] > has[cell]))
    return spread(canvas, seeds, widenings - 1);
  absorbIslands(reached, has, image.width, MAX_ISLAND[canvas.isObject(label) ? "object" : "other"]);
  return patch.areaOf(reached, (pixel) => drawn[pixel] === 1 && mask.labels[pixel] !== label);
}

/** The weight in the seeds' colours of a cell that an earlier cut took. */
const UNCONFIRMED = 0.3;

/** Thousandths of the photo's diagonal. A nearer cell may belong to the seeds' own surface, and counts less as surroundings. */
const SURROUNDINGS = 20;

/** In grey levels: what a thousandth of the diagonal adds to a geodesic distance, and the distance that is small. */
const GEODESIC = { perLength: 0.1, scale: 10 };

/** Thousandths of the diagonal, added to both distances of the depth. */
const MIN_DEPTH = 2;

/** Gives each cell's log odds, or its `fixed` ones, from the last cut. */
function cueModel(
  canvas: Canvas,
  { kind, label }: Seeds,
  patch: Patch,
  { isSeed, has, fixed }: { isSeed: Uint8Array; has: Uint8Array; fixed: Float32Array },
): (u: Float32Array) => Float32Array {
  const { count, pixelOf } = patch;
  const isBox = kind === "box";
  const weights: Cues = KINDS[kind].weights;
  const { prior, seedColour, geodesic, misalignment } = weights;
  const { object = 0, labelColour = 0, depth = 0, seed = 0 } = weights;
  const sources = isSeed.map((flag, cell) => (isBox ? 1 - flag : flag & (1 - has[cell])));
  const distances = patch.distancesFrom(sources, 1);
  const geodesics = patch.distancesFrom(sources, GEODESIC.perLength, 1);
  const depths = patch.distancesFrom(has, 1);
  const bins = new Int32Array(count);
  const ofLabel = [new ColourHistogram(), new ColourHistogram()];
  let [farthest, deepestSeed] = [0, 0];
  for (let cell = 0; cell < count; cell++) {
    bins[cell] = colourBin(patch.image.colours, 4 * cell);
    ofLabel[has[cell]].add(bins[cell], 1);
    farthest = Math.max(farthest, distances[cell]);
    if (isSeed[cell]) deepestSeed = Math.max(deepestSeed, depths[cell]);
  }
  const labelOdds = colourOdds(ofLabel, bins);

  const lasting = fixed.slice();
  const isInSight = ofLabel[1].total > 0;
  const constant = prior + (canvas.isObject(label) ? object : 0);
  for (let cell = 0; cell < count; cell++) {
    if (fixed[cell]) continue;
    lasting[cell] =
      constant +
      (isInSight ? labelColour * labelOdds[cell] : 0) +
      geodesic * Math.log(1 + geodesics[cell] / GEODESIC.scale) +
      misalignment * canvas.misalignment(pixelOf[cell]) +
      depth * Math.log((MIN_DEPTH + deepestSeed) / (MIN_DEPTH + depths[cell])) +
      seed * (isBox ? Math.sqrt(distances[cell] / farthest) : isSeed[cell]);
  }
  return (u) => {
    const ofSeeds = [new ColourHistogram(), new ColourHistogram()];
    for (let cell = 0; cell < count; cell++) {
      if (has[cell]) continue;
      const isInside = u[cell] > 0.5;
      const distance = distances[cell];
      const inside = isBox ? distance / farthest : isSeed[cell] || UNCONFIRMED;
      const outside = isBox ? 1 : Math.min(1, distance / SURROUNDINGS);
      ofSeeds[Number(isInside)].add(bins[cell], isInside ? inside : outside);
    }
    const odds = colourOdds(ofSeeds, bins);
    for (let cell = 0; cell < count; cell++)
      odds[cell] = fixed[cell] || lasting[cell] + seedColour * odds[cell];
    return odds;
  };
}

/** For each cell, the log odds of its colour's bin inside against outside. */
function colourOdds([outside, inside]: readonly ColourHistogram[], bins: Int32Array): Float32Array {
  const [odds, ofBin] = [new Float32Array(bins.length), new Float32Array(BIN_COUNT)];
  for (let cell = 0; cell < bins.length; cell++) {
    const bin = bins[cell];
    odds[cell] = ofBin[bin] ||= inside.logOdds(bin, outside);
  }
  return odds;
}
