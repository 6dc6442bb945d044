import { type Picture, squaredColourDistance } from "../photo/picture.ts";

/** Cells. Those this near to a border may change sides. */
const MARGIN = 2;

/** Cells. Every other one votes, as far off as this. */
const RADIUS = 5;

/** Grey levels. A cell whose colour is this far off has half a vote. */
const LIKENESS = 20;

/**
 * Takes borders from the outlines of superpixels to the photo's edges, and straightens them where
 * there is none: a bilateral vote among the columns nearby.
 */
export function traceEdges(picture: Picture, columns: Int32Array, columnCount: number): Int32Array {
  const { width, height } = picture;
  const traced = columns.slice();
  const votes = new Float32Array(columnCount);
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      const own = columns[cell];
      const isNearBorder =
        (x >= MARGIN && columns[cell - MARGIN] !== own) ||
        (x < width - MARGIN && columns[cell + MARGIN] !== own) ||
        (y >= MARGIN && columns[cell - MARGIN * width] !== own) ||
        (y < height - MARGIN && columns[cell + MARGIN * width] !== own);
      if (isNearBorder) traced[cell] = vote(picture, columns, x, y, votes);
    }
  }
  return traced;
}

function vote(
  { width, height, colours }: Picture,
  columns: Int32Array,
  x: number,
  y: number,
  votes: Float32Array,
): number {
  const cell = y * width + x;
  let best = columns[cell];
  votes.fill(0);
  for (let v = y - RADIUS; v <= y + RADIUS; v += 2) {
    for (let u = x - RADIUS; u <= x + RADIUS; u += 2) {
      if (u < 0 || v < 0 || u >= width || v >= height) continue;
      const voter = v * width + u;
      votes[columns[voter]] += 1 / (LIKENESS ** 2 + squaredColourDistance(colours, cell, voter));
      if (votes[columns[voter]] > votes[best]) best = columns[voter];
    }
  }
  return best;
}
