/**
 * The Gaussian scale space (Lowe, section 3). opencv.js builds the pyramid, each octave from the one
 * before. It has no SIMD, so kernels enlarge the image and blur the layers: those of the finest
 * octave, which has three quarters of all samples, in fixed point. Every resize keeps the
 * image's outer edges in place, so that one formula, `restretch`, takes any octave's samples to
 * pixels with no offset.
 */
import type { Image, Size } from "../../image.ts";
import { enlargeInto } from "../../kernels/resample-kernel.ts";
import type { Blur, SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import type { OpenCvScope } from "../opencv.ts";

/** Steps of blur in which σ doubles. Extrema are sought in layers 1 to this. */
export const LAYERS_PER_OCTAVE = 3;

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

  // The last layer holds the image until its own turn comes.
  enlargeInto(kernel.layer(finest, LAYERS - 1), image, finest);
  const ownSigma = (CAMERA_SIGMA * finest.width) / image.width;
  kernel.blur(finest, LAYERS - 1, 0, blurBetween(ownSigma, sigmaAt(0)));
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
    kernel.blurInTurn(octave, blurs, { stack: finest, layer: LAYERS_PER_OCTAVE + 1 });
  });
  // These two come last, having lent their memory to the coarser octaves.
  for (let layer = LAYERS_PER_OCTAVE + 1; layer < LAYERS; layer++) blurFinest(layer);
  return octaves;
}

function blurBetween(from: number, to: number): Blur {
  const sigma = Math.sqrt(to * to - from * from);
  return { sigma, radius: Math.round(BLUR_REACH * sigma) };
}

function octaveSizes(image: Size): Size[] {
  const enlargement = Math.min(2, Math.sqrt(MOST_SAMPLES / (image.width * image.height)));
  const sizes: Size[] = [];
  let [width, height] = [
    Math.round(image.width * enlargement),
    Math.round(image.height * enlargement),
  ];
  for (; Math.min(width, height) >= SHORTEST_SIDE; width >>= 1, height >>= 1) {
    sizes.push({ width, height });
  }
  return sizes;
}
