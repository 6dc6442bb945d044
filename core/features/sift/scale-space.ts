/**
 * The Gaussian scale space (Lowe, section 3). opencv.js enlarges the image, halves each octave and
 * blurs every octave but the finest. That one has three quarters of all samples and opencv.js has
 * no SIMD, so a kernel blurs it. Every resize keeps the image's outer edges in place, so that one
 * formula, `restretch`, takes any octave's samples to pixels with no offset.
 */
import type { Size } from "../../image.ts";
import type { SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import type { Mat, OpenCvScope } from "../opencv.ts";

/** Steps of blur in which σ doubles. Extrema are sought in layers 1 to this. */
export const LAYERS_PER_OCTAVE = 3;

/** Sample values for one grey level. Samples are 16 bits, and mid-grey is 0. */
export const SAMPLES_PER_GREY = 128;

/** The finest octave is the image doubled, or enlarged as far as this allows: 16 bytes a sample. */
export const MOST_SAMPLES = 16_000_000;

const LAYERS = LAYERS_PER_OCTAVE + 3;

/** σ of an octave's first layer, in its samples. */
const BASE_SIGMA = 1.6;

/** σ of the blur that a photo is taken to have already, in its pixels. */
const CAMERA_SIGMA = 0.5;

/** A Gaussian is cut off this many σ from its centre, where it has lost 0.05% of its weight. */
const BLUR_REACH = 3.5;

/** A smaller octave would be all margin. */
const SHORTEST_SIDE = 16;

/** σ of a layer, or of a place between layers, in its octave's samples. */
export function sigmaAt(layer: number): number {
  return BASE_SIGMA * 2 ** (layer / LAYERS_PER_OCTAVE);
}

/** The octaves from the finest to the coarsest. They last until the kernel's next scale space. */
export function buildScaleSpace(scope: OpenCvScope, kernel: SiftKernel, grey: Mat): Stack[] {
  const octaves = kernel.allocate(octaveSizes(grey), LAYERS);
  if (octaves.length === 0) return octaves;
  const { cv, own } = scope;
  const [samples, blurred] = [own(new cv.Mat()), own(new cv.Mat())];
  const sizeOf = ({ width, height }: Size): InstanceType<typeof cv.Size> =>
    new cv.Size(width, height);

  const [finest, ...coarser] = octaves;
  grey.convertTo(blurred, cv.CV_16S, SAMPLES_PER_GREY, -128 * SAMPLES_PER_GREY);
  cv.resize(blurred, samples, sizeOf(finest), 0, 0, cv.INTER_LINEAR);
  blurFinest(kernel, finest, samples.data16S, (CAMERA_SIGMA * finest.width) / grey.cols);

  coarser.forEach((octave, finer) => {
    // The layer with twice the first one's σ becomes the first layer at half the size.
    samples.create(sizeOf(octaves[finer]), cv.CV_16S);
    samples.data16S.set(kernel.layer(octaves[finer], LAYERS_PER_OCTAVE));
    cv.resize(samples, blurred, sizeOf(octave), 0, 0, cv.INTER_LINEAR);
    kernel.layer(octave, 0).set(blurred.data16S);
    blurred.convertTo(blurred, cv.CV_32F);
    for (let layer = 1; layer < LAYERS; layer++) {
      const { sigma, radius } = blurBetween(sigmaAt(layer - 1), sigmaAt(layer));
      cv.GaussianBlur(blurred, blurred, new cv.Size(2 * radius + 1, 2 * radius + 1), sigma);
      blurred.convertTo(samples, cv.CV_16S);
      kernel.layer(octave, layer).set(samples.data16S);
    }
  });
  return octaves;
}

function blurFinest(kernel: SiftKernel, octave: Stack, image: Int16Array, ownSigma: number): void {
  // The last layer holds the image until its own turn comes.
  kernel.layer(octave, LAYERS - 1).set(image);
  for (let layer = 0; layer < LAYERS; layer++) {
    const { sigma, radius } = blurBetween(layer ? sigmaAt(layer - 1) : ownSigma, sigmaAt(layer));
    kernel.blur(octave, (layer + LAYERS - 1) % LAYERS, layer, sigma, radius);
  }
}

function blurBetween(from: number, to: number): { sigma: number; radius: number } {
  const sigma = Math.sqrt(to * to - from * from);
  return { sigma, radius: Math.round(BLUR_REACH * sigma) };
}

function octaveSizes({ cols, rows }: Mat): Size[] {
  const enlargement = Math.min(2, Math.sqrt(MOST_SAMPLES / (cols * rows)));
  const sizes: Size[] = [];
  let [width, height] = [Math.round(cols * enlargement), Math.round(rows * enlargement)];
  for (; Math.min(width, height) >= SHORTEST_SIDE; width >>= 1, height >>= 1) {
    sizes.push({ width, height });
  }
  return sizes;
}
