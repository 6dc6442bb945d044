import type { Size } from "../image.ts";
import { wasmBase64 } from "./compiled/sift.ts";
import { Arena, instantiate, type Kernel } from "./runtime.ts";

const ORIENTATION_BINS = 36;
export const SIFT_LENGTH = 128;

/** The weights of a blur add up to this. */
const WEIGHT_UNIT = 2 ** 15;

type Call<Result = void> = (...addressesAndNumbers: number[]) => Result;

interface Exports extends Kernel {
  blurRow: Call;
  toFloats: Call;
  blurAcross: Call;
  blurDown: Call;
  findExtrema: Call<number>;
  refinePeak: Call<number>;
  orientationHistogram: Call;
  peakOrientations: Call<number>;
  describe: Call;
}

/** Layers of one size, one after another in the kernel's memory. */
export interface Stack extends Size {
  /** Where the first layer starts in the kernel's samples. */
  readonly start: number;
  /** From a sample to the same one in the next layer. */
  readonly layerStep: number;
}

/** A Gaussian, with mirrored borders. `radius` is under 31 and under each side less 1. */
export interface Blur {
  readonly sigma: number;
  readonly radius: number;
}

/** A place in a layer, in its samples. */
export interface Place {
  readonly stack: Stack;
  readonly layer: number;
  readonly x: number;
  readonly y: number;
}

/** SIFT's hot loops. A method that returns a view overwrites it in its next call. */
export class SiftKernel {
  private readonly exports = instantiate<Exports>(wasmBase64);
  private readonly arena = new Arena(this.exports.memory);
  /** The whole memory. Samples must lie within ±2^14. */
  private samples = new Int16Array();
  private weights = new Int16Array();
  private scratch = new Int32Array();
  private doubles = new Float64Array();
  private histogram = new Float32Array();
  private descriptor = new Uint8Array();

  /** Drops all stacks, and makes room for new ones. */
  allocate(sizes: readonly Size[], layers: number): Stack[] {
    const { arena } = this;
    arena.clear();
    // Enough for a row with its margins, for the extrema of a row, or for either histogram.
    const scratchCount = Math.max(0, ...sizes.map(({ width }) => width)) + SIFT_LENGTH;
    const weightsAt = arena.allocate(2 * SIFT_LENGTH);
    const scratchAt = arena.allocate(4 * scratchCount);
    const doublesAt = arena.allocate(8 * ORIENTATION_BINS);
    const stacks = sizes.map(({ width, height }) => {
      const starts = Array.from({ length: layers }, () => arena.allocate(2 * width * height) / 2);
      return { width, height, start: starts[0], layerStep: starts[1] - starts[0] };
    });
    const { buffer } = this.exports.memory;
    this.samples = new Int16Array(buffer);
    this.weights = new Int16Array(buffer, weightsAt, SIFT_LENGTH);
    this.scratch = new Int32Array(buffer, scratchAt, scratchCount);
    this.doubles = new Float64Array(buffer, doublesAt, ORIENTATION_BINS);
    this.histogram = new Float32Array(buffer, scratchAt, ORIENTATION_BINS);
    this.descriptor = new Uint8Array(buffer, scratchAt, SIFT_LENGTH);
    return stacks;
  }

  layer({ start, layerStep, width, height }: Stack, layer: number): Int16Array {
    return this.samples.subarray(start + layer * layerStep).subarray(0, width * height);
  }

  /** In fixed point, which needs no memory beside the layers. */
  blur(stack: Stack, from: number, to: number, { sigma, radius }: Blur): void {
    const { weights, scratch, exports } = this;
    const taps = 2 * Math.ceil((radius + 1) / 2);
    weights.set(halfGaussian(sigma, taps));
    const [source, target] = [addressOf(stack, from), addressOf(stack, to)];
    const { width, height } = stack;
    for (let y = 0; y < height; y++) {
      exports.blurRow(
        source,
        target,
        width,
        height,
        y,
        weights.byteOffset,
        taps,
        scratch.byteOffset,
      );
    }
  }

  /**
   * Makes each layer from the one before by these blurs, in floats that are never rounded between
   * them. They overwrite `spare` and the layer after it, of a stack with twice the samples or more.
   */
  blurCascade(stack: Stack, blurs: readonly Blur[], spare: Pick<Place, "stack" | "layer">): void {
    const { exports } = this;
    const { width, height } = stack;
    const [image, across] = [
      addressOf(spare.stack, spare.layer),
      addressOf(spare.stack, spare.layer + 1),
    ];
    const [weightsAt, scratchAt] = [this.weights.byteOffset, this.scratch.byteOffset];
    const stride = 4 * width;
    exports.toFloats(addressOf(stack, 0), width * height, image);
    blurs.forEach(({ sigma, radius }, before) => {
      new Float32Array(exports.memory.buffer, weightsAt).set(wholeGaussian(sigma, radius));
      for (let row = 0; row < stride * height; row += stride) {
        exports.blurAcross(image + row, width, weightsAt, radius, scratchAt, across + row);
      }
      for (let y = 0; y < height; y++) {
        const samples = addressOf(stack, before + 1) + 2 * width * y;
        exports.blurDown(across, width, height, y, weightsAt, radius, image + stride * y, samples);
      }
    });
  }

  /**
   * Calls `visit` for each sample, `margin` or more from the border, where the next layer less this
   * one is further from 0 than `threshold` and than at its 26 neighbours in place and layer.
   */
  forEachExtremum(
    stack: Stack,
    layer: number,
    { threshold, margin }: { threshold: number; margin: number },
    visit: (x: number, y: number) => void,
  ): void {
    const { width, height, layerStep } = stack;
    const { scratch, exports } = this;
    const [count, out] = [width - 2 * margin, scratch.byteOffset];
    for (let y = margin; y < height - margin; y++) {
      const start = addressOf(stack, layer) + 2 * (y * width + margin);
      const found = exports.findExtrema(start, count, width, 2 * layerStep, threshold, out);
      for (let i = 0; i < found; i++) visit(margin + scratch[i], y);
    }
  }

  /**
   * An extremum's subpixel x, y, layer and contrast. Null if it lies on an edge, or if the
   * refinement moves beyond `margin` or `lastLayer`.
   */
  refinePeak(
    { stack, layer, x, y }: Place,
    { margin, lastLayer }: { margin: number; lastLayer: number },
  ): Float64Array | null {
    const { start, width, height, layerStep } = stack;
    const out = this.doubles.byteOffset;
    return this.exports.refinePeak(
      2 * start,
      width,
      height,
      2 * layerStep,
      lastLayer,
      margin,
      x,
      y,
      layer,
      out,
    )
      ? this.doubles
      : null;
  }

  /** The orientation histogram: gradient magnitudes under a Gaussian window of `spread` samples. */
  orientationHistogram({ stack, layer, x, y }: Place, spread: number): Float32Array {
    const { width, height } = stack;
    const out = this.histogram.byteOffset;
    this.exports.orientationHistogram(addressOf(stack, layer), width, height, x, y, spread, out);
    return this.histogram;
  }

  /**
   * In radians, the peaks of the last `orientationHistogram` that reach this share of the highest.
   */
  peakOrientations(minShare: number): Float64Array {
    const { histogram, doubles } = this;
    return doubles.subarray(
      0,
      this.exports.peakOrientations(histogram.byteOffset, minShare, doubles.byteOffset),
    );
  }

  /**
   * The descriptor of a grid that is rotated by `angle` radians and has cells `cell` samples wide.
   */
  describe({ stack, layer, x, y }: Place, angle: number, cell: number): Uint8Array {
    const { width, height } = stack;
    const cos = Math.cos(angle) / cell;
    const sin = Math.sin(angle) / cell;
    const out = this.descriptor.byteOffset;
    this.exports.describe(addressOf(stack, layer), width, height, x, y, cos, sin, out);
    return this.descriptor;
  }
}

function addressOf({ start, layerStep }: Stack, layer: number): number {
  return 2 * (start + layer * layerStep);
}

const gaussian = (offset: number, sigma: number): number => Math.exp(-0.5 * (offset / sigma) ** 2);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function wholeGaussian(sigma: number, radius: number): number[] {
  const weights = Array.from({ length: 2 * radius + 1 }, (_, at) => gaussian(at - radius, sigma));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Weights from the centre outwards. The centre's is halved, and takes up the others' rounding. */
function halfGaussian(sigma: number, taps: number): number[] {
  const sides = Array.from({ length: taps - 1 }, (_, i) => gaussian(i + 1, sigma));
  const scale = WEIGHT_UNIT / (1 + 2 * sum(sides));
  const weights = sides.map((side) => Math.round(side * scale));
  return [WEIGHT_UNIT / 2 - sum(weights), ...weights];
}
