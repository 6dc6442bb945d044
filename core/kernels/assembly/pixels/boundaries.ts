// Moves the boundaries of a label map onto the image's edges: among its cells, and then at full size.
import { Bytes, fill, Floats, from, Integers, vectorAt } from "../shared/arrays";
import { opponentColour, sumOf } from "./image";
import { take } from "./scratch";

/** Cells. Only those this near a boundary may change label. */
const MARGIN = 2;
/** Cells. Within this radius, every second row and column votes. */
const RADIUS = 5;
/** Grey levels. A vote is halved at this colour distance. */
const COLOUR_SCALE: f32 = 20;

// @inline
function similarity(colour: v128, image: Floats, cell: i32): f32 {
  const offset = f32x4.mul(f32x4.sub(colour, vectorAt(image, 4 * cell)), f32x4(1, 1, 1, 0));
  return 1 / (COLOUR_SCALE * COLOUR_SCALE + sumOf(f32x4.mul(offset, offset)));
}

/** A joint bilateral mode filter. It also straightens boundaries where the image has no edge. */
export function refineBoundaries(
  image: Floats,
  width: i32,
  height: i32,
  labels: Integers,
  labelCount: i32,
  out: Integers,
): void {
  const votes = take<f32>(labelCount);
  for (let y = 0; y < height; y++)
    refineBoundaryRow(image, width, height, labels, labelCount, votes, y, out);
}

export function refineBoundaryRow(
  image: Floats,
  width: i32,
  height: i32,
  labels: Integers,
  labelCount: i32,
  votes: Floats,
  y: i32,
  out: Integers,
): void {
  for (let x = 0, cell = y * width; x < width; x++, cell++) {
    const own = labels[cell];
    let best = own;
    const isNearBoundary =
      (x >= MARGIN && labels[cell - MARGIN] !== own) ||
      (x < width - MARGIN && labels[cell + MARGIN] !== own) ||
      (y >= MARGIN && labels[cell - MARGIN * width] !== own) ||
      (y < height - MARGIN && labels[cell + MARGIN * width] !== own);
    if (isNearBoundary) {
      fill<f32>(votes, labelCount, 0);
      for (let v = y - RADIUS; v <= y + RADIUS; v += 2) {
        for (let u = x - RADIUS; u <= x + RADIUS; u += 2) {
          if ((u as u32) >= (width as u32) || (v as u32) >= (height as u32)) continue;
          const label = labels[v * width + u];
          votes[label] += similarity(vectorAt(image, 4 * cell), image, v * width + u);
          if (votes[label] > votes[best]) best = label;
        }
      }
    }
    out[cell] = best;
  }
}

// The label map that is being upsampled, and the photo that guides it.
let cells = changetype<Floats>(0);
let cellLabels = changetype<Integers>(0);
let labelValues = changetype<Integers>(0);
let cellsWide: i32, cellsHigh: i32;

/**
 * Joint bilateral upsampling (Kopf et al., SIGGRAPH 2007) into rows `top` to `bottom` of a map of
 * `outWidth` × `outHeight`. `guide` holds an 8-bit copy of the photo, from its row `guideTop` on.
 * What is written for a label is its entry in `values`.
 */
export function upsampleLabels(
  image: Floats,
  width: i32,
  height: i32,
  labels: Integers,
  values: Integers,
  labelCount: i32,
  guide: Bytes,
  guideWidth: i32,
  guideHeight: i32,
  channels: i32,
  guideTop: i32,
  outWidth: i32,
  outHeight: i32,
  top: i32,
  bottom: i32,
  out: StaticArray<u16>,
): void {
  cells = image;
  cellLabels = labels;
  labelValues = values;
  cellsWide = width;
  cellsHigh = height;
  const votes = take<f32>(labelCount);
  fill<f32>(votes, labelCount, 0);
  const isMixed = take<u8>(width + 1);
  let marked = -2;
  for (let y = top; y < bottom; y++) {
    const v = (((y as f32) + 0.5) * (height as f32)) / (outHeight as f32) - 0.5;
    if ((floor(v) as i32) !== marked) markMixed((marked = floor(v) as i32), isMixed);
    const guideRow = ((((y as f64) + 0.5) * guideHeight) / outHeight) as i32;
    const pixels = from(guide, (guideRow - guideTop) * guideWidth * channels);
    upsampleRow(
      v,
      isMixed,
      votes,
      pixels,
      guideWidth,
      channels,
      outWidth,
      from(out, (y - top) * outWidth),
    );
  }
}

function cellNear(column: i32, row: i32): i32 {
  return min(max(row, 0), cellsHigh - 1) * cellsWide + min(max(column, 0), cellsWide - 1);
}

/** For each square between four cells below this row, from column −1 on: whether their labels differ. */
function markMixed(row: i32, isMixed: Bytes): void {
  for (let column = -1; column < cellsWide; column++) {
    const label = cellLabels[cellNear(column, row)];
    isMixed[column + 1] = (label !== cellLabels[cellNear(column + 1, row)] ||
      label !== cellLabels[cellNear(column, row + 1)] ||
      label !== cellLabels[cellNear(column + 1, row + 1)]) as u8;
  }
}

/** In a mixed square the 4 × 4 cells around a pixel vote, by nearness and by colour. */
export function upsampleRow(
  v: f32,
  isMixed: Bytes,
  votes: Floats,
  pixels: Bytes,
  guideWidth: i32,
  channels: i32,
  outWidth: i32,
  out: StaticArray<u16>,
): void {
  const row = floor(v) as i32;
  const step = (cellsWide as f32) / (outWidth as f32);
  for (let x = 0; x < outWidth; x++) {
    const u = ((x as f32) + 0.5) * step - 0.5;
    const column = ((u + 1) as i32) - 1;
    let best = cellLabels[cellNear(column, row)];
    if (isMixed[column + 1]) {
      const pixel = from(
        pixels,
        channels * (((((x as f64) + 0.5) * guideWidth) / outWidth) as i32),
      );
      const colour = opponentColour(
        pixel[0] as f32,
        pixel[channels >> 1] as f32,
        pixel[channels - 1] as f32,
      );
      for (let voter = 0; voter < 16; voter++) {
        const i = column - 1 + (voter & 3),
          j = row - 1 + (voter >> 2);
        const nearness = (abs((i as f32) - u) - 2) * (abs((j as f32) - v) - 2);
        const label = cellLabels[cellNear(i, j)];
        votes[label] += nearness * nearness * similarity(colour, cells, cellNear(i, j));
        if (votes[label] > votes[best]) best = label;
      }
      for (let voter = 0; voter < 16; voter++) {
        votes[cellLabels[cellNear(column - 1 + (voter & 3), row - 1 + (voter >> 2))]] = 0;
      }
    }
    out[x] = labelValues[best] as u16;
  }
}
