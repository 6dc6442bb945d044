/** Smoothed histograms of the superpixels' mean colours. */
import { MEANS, type Superpixels } from "../segmentation.ts";

/** Grey levels along the sides of a bin. */
const [LUMA_BIN, CHROMA_BIN] = [12, 9];

/** Bins along each axis, with one of padding at both ends. Extreme colours share the outer bins. */
const BINS = 24;

export const BIN_COUNT = BINS ** 3;

const binOf = (position: number): number => Math.min(Math.max(Math.round(position), 1), BINS - 2);

/** The bin of the luma and the two chromas from `at` on. */
export function colourBin(colours: Float32Array, at: number): number {
  const plane =
    binOf(1 + colours[at] / LUMA_BIN) * BINS + binOf(BINS / 2 + colours[at + 1] / CHROMA_BIN);
  return plane * BINS + binOf(BINS / 2 + colours[at + 2] / CHROMA_BIN);
}

/** The bin of each superpixel. */
export function colourBins({ count, means }: Superpixels): Int32Array {
  const bins = new Int32Array(count);
  for (let s = 0; s < count; s++) bins[s] = colourBin(means, MEANS * s);
  return bins;
}

/** A 3 × 3 × 3 kernel whose weight halves along each axis. */
const OFFSETS = Int32Array.from({ length: 27 }, (_, at) => {
  const [a, b, c] = [9, 3, 1].map((step) => (Math.floor(at / step) % 3) - 1);
  return (a * BINS + b) * BINS + c;
});
const WEIGHTS = Float32Array.from({ length: 27 }, (_, at) =>
  [9, 3, 1].reduce((weight, step) => (Math.floor(at / step) % 3 === 1 ? weight : weight / 2), 1),
);

/** Added to a colour's frequency on both sides of its odds. */
const MIN_FREQUENCY = 0.003;

export class ColourHistogram {
  total = 0;
  private readonly counts = new Float32Array(BIN_COUNT);
  private readonly smoothed = new Float32Array(BIN_COUNT).fill(-1);

  add(bin: number, weight: number): void {
    this.counts[bin] += weight;
    this.total += weight;
  }

  /** The count in and around a bin. Ask only once all is added. */
  near(bin: number): number {
    if (this.smoothed[bin] < 0) {
      let sum = 0;
      for (let i = 0; i < 27; i++) sum += WEIGHTS[i] * this.counts[bin + OFFSETS[i]];
      this.smoothed[bin] = sum;
    }
    return this.smoothed[bin];
  }

  /** The log odds of a bin's colour here against there. */
  logOdds(bin: number, other: ColourHistogram): number {
    return Math.log((this.frequency(bin) + MIN_FREQUENCY) / (other.frequency(bin) + MIN_FREQUENCY));
  }

  frequency(bin: number): number {
    return this.near(bin) / (this.total + 1);
  }
}
