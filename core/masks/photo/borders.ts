/** Which superpixels touch, and how alike they are. */
import type { Size } from "../../image.ts";
import { squaredColourDistance } from "./picture.ts";
import { SIDE, type Superpixels } from "./superpixels.ts";

/** Each border is listed from both sides. Those of superpixel s begin at `starts[s]`. */
export interface Borders {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** The index of the same border from its other side. */
  readonly opposites: Int32Array;
  /** The cost of different labels on its two sides. */
  readonly bonds: Float32Array;
  /** The length of a step across it, in sides of a superpixel: longer across an edge. */
  readonly steps: Float32Array;
}

/** The cost of one side's length of border through an even colour, and along the sharpest edge. */
const BOND = { even: 3.3, edge: 0.3 };

/** Grey levels. A border between colours this far apart is half way to an edge. */
const EDGE_CONTRAST = 12;

/** Sides of a superpixel that each grey level of contrast adds to a step. */
const STEP_PER_CONTRAST = 0.15;

export function bordersOf(size: Size, superpixels: Superpixels): Borders {
  const { count, centres, colours } = superpixels;
  const { starts, neighbours, lengths } = findBorders(size, superpixels);
  const opposites = new Int32Array(neighbours.length);
  const bonds = new Float32Array(neighbours.length);
  const steps = new Float32Array(neighbours.length);
  for (let s = 0; s < count; s++) {
    for (let border = starts[s]; border < starts[s + 1]; border++) {
      const other = neighbours[border];
      opposites[border] = neighbours.indexOf(s, starts[other]);
      const contrast = Math.sqrt(squaredColourDistance(colours, s, other));
      const likeness = 1 / (1 + (contrast / EDGE_CONTRAST) ** 2);
      bonds[border] = ((BOND.edge + likeness * (BOND.even - BOND.edge)) * lengths[border]) / SIDE;
      const dx = centres[2 * s] - centres[2 * other];
      const dy = centres[2 * s + 1] - centres[2 * other + 1];
      steps[border] = Math.sqrt(dx * dx + dy * dy) / SIDE + STEP_PER_CONTRAST * contrast;
    }
  }
  return { starts, neighbours: Int32Array.from(neighbours), opposites, bonds, steps };
}

function findBorders(
  { width, height }: Size,
  { count, owners, cells, starts: cellStarts }: Superpixels,
): { starts: Int32Array; neighbours: number[]; lengths: number[] } {
  const starts = new Int32Array(count + 1);
  const neighbours: number[] = [];
  const lengths: number[] = [];
  const latest = new Int32Array(count).fill(-1);
  const meet = (s: number, other: number): void => {
    if (latest[other] >= starts[s]) lengths[latest[other]]++;
    else {
      latest[other] = neighbours.push(other) - 1;
      lengths.push(1);
    }
  };
  for (let s = 0; s < count; s++) {
    for (let at = cellStarts[s]; at < cellStarts[s + 1]; at++) {
      const cell = cells[at];
      const x = cell % width;
      if (x > 0 && owners[cell - 1] !== s) meet(s, owners[cell - 1]);
      if (x < width - 1 && owners[cell + 1] !== s) meet(s, owners[cell + 1]);
      if (cell >= width && owners[cell - width] !== s) meet(s, owners[cell - width]);
      if (cell < width * (height - 1) && owners[cell + width] !== s) meet(s, owners[cell + width]);
    }
    starts[s + 1] = neighbours.length;
  }
  return { starts, neighbours, lengths };
}
