/** Compares a superpixel with what a local warp puts over it from the other photo. */
import type { Picture } from "../photo/picture.ts";
import { MOMENTS, SAMPLE_SIZE, type Textures } from "./textures.ts";

/** What turns the other photo's colours into this one's. */
export interface Exposure {
  readonly gain: number;
  /** For each of the three colours. */
  readonly offsets: readonly number[];
}

/** Its fields describe the latest comparison, in squared grey levels. */
export class Comparison {
  /** The variance of the difference between the two. */
  residual = 0;
  /** The sum of their own variances: the residual of two patches that are unrelated. */
  texture = 0;
  /** Between their mean colours. */
  colourMiss = 0;
  /** The mean of the other's grey times each slope of this one. */
  alongX = 0;
  alongY = 0;

  constructor(
    readonly textures: Textures,
    private readonly colours: Float32Array,
    private readonly other: Picture,
    private readonly exposure: Exposure,
  ) {}

  /** False if the superpixel's centre leaves the other photo. */
  compare(s: number, warp: Float64Array): boolean {
    const { samples, starts, moments } = this.textures;
    const { width, height, grey, colours } = this.other;
    const u0 = warp[0],
      v0 = warp[1],
      ux = warp[2],
      uy = warp[3],
      vx = warp[4],
      vy = warp[5];
    if (!(u0 > -0.5 && v0 > -0.5 && u0 < width - 0.5 && v0 < height - 0.5)) return false;
    // Just short of the last column and row, since each sample also reads the next.
    const right = width - 1.001;
    const bottom = height - 1.001;
    const end = starts[s + 1];
    let sum = 0,
      squares = 0,
      shared = 0,
      alongX = 0,
      alongY = 0,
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
      shared += value * samples[at + 2];
      alongX += value * samples[at + 3];
      alongY += value * samples[at + 4];
      red += colours[3 * cell + 1];
      blue += colours[3 * cell + 2];
    }
    const { gain, offsets } = this.exposure;
    const share = (gain * SAMPLE_SIZE) / (end - starts[s]);
    this.texture = moments[MOMENTS * s] + Math.max(gain * share * squares - (share * sum) ** 2, 0);
    this.residual = Math.max(this.texture - 2 * share * shared, 0);
    this.alongX = share * alongX;
    this.alongY = share * alongY;
    this.colourMiss =
      (this.colours[3 * s] - share * sum - offsets[0]) ** 2 +
      (this.colours[3 * s + 1] - share * red - offsets[1]) ** 2 +
      (this.colours[3 * s + 2] - share * blue - offsets[2]) ** 2;
    return true;
  }
}
