/**
 * The Gaussian scale space (Lowe, section 3). opencv.js downsamples each octave from the one
 * before. It has no SIMD, so kernels upsample the image and blur the layers. Samples are 16-bit
 * fixed point, for half the memory and eight to a vector; only the coarser octaves, a quarter of
 * all samples, are blurred in floats. Every resize keeps the image's edges fixed, so
 * `rescaleCoordinate` takes any octave's samples to pixels without OpenCV's 0.25 px bias.
 */
import type { Image, Size } from "../../image.ts";
import { enlargeInto } from "../../kernels/resample-kernel.ts";
import type { Blur, SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import type { OpenCvScope } from "../opencv.ts";

/** Lowe's s: σ doubles over this many layers. Extrema are sought in layers 1 to s. */
export const LAYERS_PER_OCTAVE = 3;

/**
 * The finest octave is the image upsampled by 2, or as far as this limit allows, at 16 bytes a
 * sample.
 */
export const MAX_SAMPLES = 16_000_000;

const LAYERS = LAYERS_PER_OCTAVE + 3;

/** σ of an octave's first layer, in its samples. */
const BASE_SIGMA = 1.6;

/** σ of the blur assumed in the input, in its pixels. */
const CAMERA_SIGMA = 0.5;

/** The Gaussian is truncated here, which loses 0.05% of its weight. */
const BLUR_RADIUS_SIGMAS = 3.5;

/** A smaller octave would be all margin. */
const MIN_SIDE = 16;

/** σ₀ · 2^(layer / s), in samples of the octave. `layer` may be fractional. */
export function sigmaAt(layer: number): number {
  return BASE_SIGMA * 2 ** (layer / LAYERS_PER_OCTAVE);
}

/** The octaves from the finest to the coarsest, valid until the kernel's next scale space. */
export function buildScaleSpace(
  { cv, own }: OpenCvScope,
  kernel: SiftKernel,
  image: Image,
): Stack[] {
  const octaves = kernel.allocate(octaveSizes(image), LAYERS);
  if (octaves.length === 0) return octaves;
  const [finest, ...coarser] = octaves;
  const blurs = Array.from({ length: LAYERS - 1 }, (_, from) =>
    blurBetween(sigmaAt(from), sigmaAt(from + 1)),
  );

  // The last layer is scratch space for the upsampled image.
  enlargeInto(kernel.layer(finest, LAYERS - 1), image, finest);
  const inputSigma = (CAMERA_SIGMA * finest.width) / image.width;
  kernel.blur(finest, LAYERS - 1, 0, blurBetween(inputSigma, sigmaAt(0)));
  const blurFinest = (layer: number): void =>
    kernel.blur(finest, layer - 1, layer, blurs[layer - 1]);
  for (let layer = 1; layer <= LAYERS_PER_OCTAVE; layer++) blurFinest(layer);

  const [finer, halved] = [own(new cv.Mat()), own(new cv.Mat())];
  coarser.forEach((octave, before) => {
    // The layer with twice the first one's σ becomes the first layer at half the size.
    finer.create(octaves[before].height, octaves[before].width, cv.CV_16S);
    finer.data16S.set(kernel.layer(octaves[before], LAYERS_PER_OCTAVE));
    cv.resize(finer, halved, new cv.Size(octave.width, octave.height), 0, 0, cv.INTER_LINEAR);
    kernel.layer(octave, 0).set(halved.data16S);
    kernel.blurCascade(octave, blurs, { stack: finest, layer: LAYERS_PER_OCTAVE + 1 });
  });
  // These two are blurred last, since the coarser octaves used their memory as scratch space.
  for (let layer = LAYERS_PER_OCTAVE + 1; layer < LAYERS; layer++) blurFinest(layer);
  return octaves;
}

function blurBetween(from: number, to: number): Blur {
  const sigma = Math.sqrt(to * to - from * from);
  return { sigma, radius: Math.round(BLUR_RADIUS_SIGMAS * sigma) };
}

function octaveSizes(image: Size): Size[] {
  const upsampling = Math.min(2, Math.sqrt(MAX_SAMPLES / (image.width * image.height)));
  const sizes: Size[] = [];
  let [width, height] = [
    Math.round(image.width * upsampling),
    Math.round(image.height * upsampling),
  ];
  for (; Math.min(width, height) >= MIN_SIDE; width >>= 1, height >>= 1) {
    sizes.push({ width, height });
  }
  return sizes;
}
