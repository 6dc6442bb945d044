/**
 * Finds in the other photo the pixels that a stroke changed. A limb does not move as its body does,
 * so each block of them is searched for around what the motions predict. All lengths are in cells.
 */
import type { PixelLabels, Size } from "../../image.ts";
import { cellAt, OFF_PHOTO } from "../../matching/working-image.ts";
import { sampleOf } from "../../points.ts";
import { WARP_SIZE } from "../alignment/warps.ts";
import { CENTRE, MEANS } from "../segmentation.ts";
import type { Comparison } from "./canvas.ts";
import type { Seeds } from "./spread.ts";

/** The side of a block. */
const BLOCK = 14;

/** A smaller part of a block is a sliver along a border, and could lie anywhere along it. */
const MIN_CELLS = 8;

const MAX_SAMPLES = 24;

/** How far an object's part may lie from its prediction, the search's step, and the grey levels that each cell of that distance costs. */
const SEARCH = { reach: 12, step: 2, penalty: 0.3 };

/** Grey levels. A larger difference is no match, and counts no more than this. */
const MAX_DIFFERENCE = 30;

/** The mean over a block must be under this share of it. */
const MAX_BLOCK_SHARE = 0.6;

/** A block of so many cells that matches within so many grey levels outweighs every cue in the other photo. */
const CERTAIN = { cells: 40, difference: 10 };

/** A local affine map: (x, y) goes to (u, v), and `jacobian` is by rows. */
interface Prediction {
  readonly x: number;
  readonly y: number;
  readonly u: number;
  readonly v: number;
  readonly jacobian: ArrayLike<number>;
  readonly search: typeof SEARCH;
}

const IDENTITY = [1, 0, 0, 1];

type Found = Prediction & { readonly cost: number };

/** A thing that has no motion yet is searched for whole, this far around where the scene would put it. */
const WHOLE_SEARCH = { reach: 120, step: 4, penalty: 0.02 };

/**
 * The pixels of the other photo that show what `after` has given a label.
 *
 * @param matches x and y in this photo and in the other, of that label's structure.
 */
export function transferredPixels(
  comparison: Comparison,
  label: number,
  [before, after, target]: readonly PixelLabels[],
  matches: readonly (readonly number[])[],
): Pick<Seeds, "pixels" | "certain"> {
  const { own, other, exactColumns, difference } = comparison;
  const { width } = own.image;
  const blocks = changedBlocks(own.image, before, after);
  const isObject = label > 0 && !exactColumns.has(label);
  const whole = isObject && !own.labels.includes(label) ? searchWhole(comparison, blocks) : [];
  const [pixels, certain]: number[][] = [[], []];
  const [across, down] = [target.width / other.image.width, target.height / other.image.height];
  for (const { cells, earlier } of blocks) {
    const middle = cells[cells.length >> 1];
    // Ground that a stroke gave to an object would be found in place, far from that object.
    const movers = isObject && exactColumns.has(earlier) ? [label] : [label, earlier];
    const predictions = [
      ...movers.flatMap((each) => predictionAt(comparison, each, middle)),
      ...nearestFlow(matches, middle % width, Math.floor(middle / width)),
      ...whole,
    ];
    const best = bestWarp(comparison, cells, predictions);
    if (!best) continue;
    for (const cell of cells) {
      const there = cellAt(
        other.image,
        ...positionOf(best, cell % width, Math.floor(cell / width)),
      );
      const levels = there === OFF_PHOTO ? Infinity : difference(cell, there);
      if (levels > MAX_DIFFERENCE) continue;
      const isCertain =
        Math.max(levels, best.cost) < CERTAIN.difference && cells.length >= CERTAIN.cells;
      const [x, y] = [there % other.image.width, Math.floor(there / other.image.width)];
      for (let v = Math.round(y * down); v < Math.round((y + 1) * down); v++) {
        for (let u = Math.round(x * across); u < Math.round((x + 1) * across); u++)
          for (const list of isCertain ? [pixels, certain] : [pixels])
            list.push(v * target.width + u);
      }
    }
  }
  return { pixels, certain };
}

interface Block {
  readonly cells: number[];
  /** The label that its first cell had. */
  readonly earlier: number;
}

function changedBlocks({ width, height }: Size, before: PixelLabels, after: PixelLabels): Block[] {
  const blocks = new Map<number, Block>();
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * after.height) / height) * after.width;
    for (let x = 0; x < width; x++) {
      const pixel = row + Math.floor(((x + 0.5) * after.width) / width);
      if (before.labels[pixel] === after.labels[pixel]) continue;
      const key = Math.floor(y / BLOCK) * width + Math.floor(x / BLOCK);
      const block = blocks.get(key) ?? { cells: [], earlier: before.labels[pixel] };
      blocks.set(key, block);
      block.cells.push(y * width + x);
    }
  }
  return [...blocks.values()].filter(({ cells }) => cells.length >= MIN_CELLS);
}

function searchWhole(comparison: Comparison, blocks: readonly Block[]): Prediction[] {
  const cells = blocks.flatMap((block) => block.cells);
  if (cells.length === 0) return [];
  const {
    earlier,
    cells: [middle],
  } = blocks[blocks.length >> 1];
  const unmoved = { x: 0, y: 0, u: 0, v: 0, jacobian: IDENTITY };
  const [start = unmoved] = predictionAt(comparison, earlier, middle);
  const found = bestWarp(
    comparison,
    cells,
    [{ ...start, search: WHOLE_SEARCH }],
    4 * MAX_SAMPLES,
    MAX_DIFFERENCE,
  );
  return found ? [{ ...found, search: SEARCH }] : [];
}

function positionOf(
  { x, y, u, v, jacobian }: Prediction,
  atX: number,
  atY: number,
): [number, number] {
  const [dx, dy] = [atX - x, atY - y];
  return [u + jacobian[0] * dx + jacobian[1] * dy, v + jacobian[2] * dx + jacobian[3] * dy];
}

function predictionAt(
  { own, exactColumns }: Comparison,
  label: number,
  cell: number,
): Prediction[] {
  const { superpixelOfCell, means } = own.segmentation.superpixels;
  const s = superpixelOfCell[cell];
  const warp = own.alignments[own.labels.indexOf(label)]?.warps.subarray(WARP_SIZE * s);
  if (!warp || Number.isNaN(warp[0])) return [];
  const [x, y] = means.subarray(MEANS * s + CENTRE);
  const search = exactColumns.has(label) ? { ...SEARCH, reach: 0 } : SEARCH;
  return [{ x, y, u: warp[0], v: warp[1], jacobian: warp.subarray(2, WARP_SIZE), search }];
}

function nearestFlow(
  matches: readonly (readonly number[])[],
  atX: number,
  atY: number,
): Prediction[] {
  if (matches.length === 0) return [];
  const distance = ([x, y]: readonly number[]): number => Math.hypot(x - atX, y - atY);
  const [x, y, u, v] = matches.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return [{ x, y, u, v, jacobian: IDENTITY, search: SEARCH }];
}

function bestWarp(
  { own, other, difference }: Comparison,
  cells: readonly number[],
  predictions: readonly Prediction[],
  maxSamples = MAX_SAMPLES,
  maxCost = MAX_BLOCK_SHARE * MAX_DIFFERENCE,
): Found | null {
  const samples = sampleOf(cells, maxSamples);
  const { width } = own.image;
  let [best, least]: [Found | null, number] = [null, maxCost];
  for (const prediction of predictions) {
    const positions = samples.map((cell) =>
      positionOf(prediction, cell % width, Math.floor(cell / width)),
    );
    const { reach, step, penalty } = prediction.search;
    for (let dy = -reach; dy <= reach; dy += step) {
      for (let dx = -reach; dx <= reach; dx += step) {
        let cost = penalty * Math.sqrt(dx * dx + dy * dy);
        for (let at = 0; at < samples.length && cost < least; at++) {
          const there = cellAt(other.image, positions[at][0] + dx, positions[at][1] + dy);
          const levels = there === OFF_PHOTO ? Infinity : difference(samples[at], there);
          cost += Math.min(levels, MAX_DIFFERENCE) / samples.length;
        }
        if (cost >= least) continue;
        least = cost;
        best = { ...prediction, u: prediction.u + dx, v: prediction.v + dy, cost };
      }
    }
  }
  return best;
}
