/**
 * The photometric comparison of a superpixel, as a template T, with the other photo I under a local
 * affine warp.
 */
import type { Superpixels } from "../photo/superpixels.ts";
import type { WorkingImage } from "../photo/working-image.ts";

/**
 * A sample is x and y from the centroid, then T, Tx and Ty (grey and its gradient), each less its
 * mean.
 */
const SAMPLE_SIZE = 5;

/** The means of T², Tx², Tx Ty, Ty², T Tx and T Ty. */
export const MOMENTS = 6;

export interface Templates {
  /** Every other cell, in a chequerboard. The samples of superpixel s begin at `starts[s]`. */
  readonly samples: Float32Array;
  readonly starts: Int32Array;
  readonly moments: Float32Array;
}

export function templatesOf(
  { width, height, grey }: WorkingImage,
  superpixels: Superpixels,
): Templates {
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

/** Subtracts the means, and accumulates the moments. */
function centre(
  samples: Float32Array,
  first: number,
  end: number,
  moments: Float32Array,
  to: number,
): void {
  const normaliser = SAMPLE_SIZE / (end - first);
  for (let field = 2; field < SAMPLE_SIZE; field++) {
    let sum = 0;
    for (let at = first + field; at < end; at += SAMPLE_SIZE) sum += samples[at];
    for (let at = first + field; at < end; at += SAMPLE_SIZE) samples[at] -= sum * normaliser;
  }
  for (let at = first; at < end; at += SAMPLE_SIZE) {
    const grey = samples[at + 2];
    const x = samples[at + 3];
    const y = samples[at + 4];
    moments[to] += grey * grey * normaliser;
    moments[to + 1] += x * x * normaliser;
    moments[to + 2] += x * y * normaliser;
    moments[to + 3] += y * y * normaliser;
    moments[to + 4] += grey * x * normaliser;
    moments[to + 5] += grey * y * normaliser;
  }
}

/** Gain and bias: this photo's colour = gain · the other's + offset. */
export interface Exposure {
  readonly gain: number;
  /** For each colour channel. */
  readonly offsets: readonly number[];
}

/** Its fields describe the latest comparison, in squared grey levels. */
export class Comparison {
  /** var(T − I) */
  residual = 0;
  /** var(T) + var(I): the residual that uncorrelated patches would have. */
  texture = 0;
  /** The squared distance between the mean colours. */
  colourError = 0;
  /** The means of I Tx and I Ty, for the Lucas–Kanade step. */
  correlationX = 0;
  correlationY = 0;

  constructor(
    readonly templates: Templates,
    private readonly colours: Float32Array,
    private readonly other: WorkingImage,
    private readonly exposure: Exposure,
  ) {}

  /** False if the superpixel's centre leaves the other photo. */
  compare(s: number, warp: Float64Array): boolean {
    const { samples, starts, moments } = this.templates;
    const { width, height, grey, colours } = this.other;
    const u0 = warp[0],
      v0 = warp[1],
      ux = warp[2],
      uy = warp[3],
      vx = warp[4],
      vy = warp[5];
    if (!(u0 > -0.5 && v0 > -0.5 && u0 < width - 0.5 && v0 < height - 0.5)) return false;
    // Just inside the last column and row, since bilinear sampling also reads the next.
    const right = width - 1.001;
    const bottom = height - 1.001;
    const end = starts[s + 1];
    let sum = 0,
      squares = 0,
      correlation = 0,
      correlationX = 0,
      correlationY = 0,
      red = 0,
      blue = 0;
    for (let at = starts[s]; at < end; at += SAMPLE_SIZE) {
      let u = u0 + ux * samples[at] + uy * samples[at + 1];
      let v = v0 + vx * samples[at] + vy * samples[at + 1];
      u = u > 0 ? (u < right ? u : right) : 0;
      v = v > 0 ? (v < bottom ? v : bottom) : 0;
      const across = u - (u | 0);
      const cell = (v | 0) * width + (u | 0);
      const above = grey[cell] + across * (grey[cell + 1] - grey[cell]);
      const below = grey[cell + width] + across * (grey[cell + width + 1] - grey[cell + width]);
      const value = above + (v - (v | 0)) * (below - above);
      sum += value;
      squares += value * value;
      correlation += value * samples[at + 2];
      correlationX += value * samples[at + 3];
      correlationY += value * samples[at + 4];
      red += colours[3 * cell + 1];
      blue += colours[3 * cell + 2];
    }
    const { gain, offsets } = this.exposure;
    const normaliser = (gain * SAMPLE_SIZE) / (end - starts[s]);
    this.texture =
      moments[MOMENTS * s] + Math.max(gain * normaliser * squares - (normaliser * sum) ** 2, 0);
    this.residual = Math.max(this.texture - 2 * normaliser * correlation, 0);
    this.correlationX = normaliser * correlationX;
    this.correlationY = normaliser * correlationY;
    this.colourError =
      (this.colours[3 * s] - normaliser * sum - offsets[0]) ** 2 +
      (this.colours[3 * s + 1] - normaliser * red - offsets[1]) ** 2 +
      (this.colours[3 * s + 2] - normaliser * blue - offsets[2]) ** 2;
    return true;
  }
}
