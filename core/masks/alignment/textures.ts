/** The grey levels of each superpixel, laid out for comparing it many times. */
import type { Picture } from "../photo/picture.ts";
import type { Superpixels } from "../photo/superpixels.ts";

/** x and y from the centre, and then grey and its two slopes, each less its mean. */
export const SAMPLE_SIZE = 5;

/** The means of grey², of slope x², x y and y², and of grey times each slope. */
export const MOMENTS = 6;

export interface Textures {
  /** Every other cell, as on a chessboard. Those of superpixel s begin at `starts[s]`. */
  readonly samples: Float32Array;
  readonly starts: Int32Array;
  readonly moments: Float32Array;
}

export function texturesOf({ width, height, grey }: Picture, superpixels: Superpixels): Textures {
  const { count, cells, centres } = superpixels;
  const samples = new Float32Array(SAMPLE_SIZE * (Math.ceil(cells.length / 2) + count));
  const starts = new Int32Array(count + 1);
  const moments = new Float32Array(MOMENTS * count);
  for (let s = 0, end = 0; s < count; s++) {
    for (let at = superpixels.starts[s]; at < superpixels.starts[s + 1]; at++) {
      const cell = cells[at];
      const y = (cell / width) | 0;
      const x = cell - y * width;
      if ((x + y) % 2 === 1 && end > starts[s]) continue;
      samples[end] = x - centres[2 * s];
      samples[end + 1] = y - centres[2 * s + 1];
      samples[end + 2] = grey[cell];
      samples[end + 3] =
        (grey[x < width - 1 ? cell + 1 : cell] - grey[x > 0 ? cell - 1 : cell]) / 2;
      samples[end + 4] =
        (grey[y < height - 1 ? cell + width : cell] - grey[y > 0 ? cell - width : cell]) / 2;
      end += SAMPLE_SIZE;
    }
    starts[s + 1] = end;
    centre(samples, starts[s], end, moments, MOMENTS * s);
  }
  return { samples, starts, moments };
}

/** Takes the means away, and sums the moments. */
function centre(
  samples: Float32Array,
  first: number,
  end: number,
  moments: Float32Array,
  to: number,
): void {
  const share = SAMPLE_SIZE / (end - first);
  for (let field = 2; field < SAMPLE_SIZE; field++) {
    let sum = 0;
    for (let at = first + field; at < end; at += SAMPLE_SIZE) sum += samples[at];
    for (let at = first + field; at < end; at += SAMPLE_SIZE) samples[at] -= sum * share;
  }
  for (let at = first; at < end; at += SAMPLE_SIZE) {
    const grey = samples[at + 2];
    const x = samples[at + 3];
    const y = samples[at + 4];
    moments[to] += grey * grey * share;
    moments[to + 1] += x * x * share;
    moments[to + 2] += x * y * share;
    moments[to + 3] += y * y * share;
    moments[to + 4] += grey * x * share;
    moments[to + 5] += grey * y * share;
  }
}
