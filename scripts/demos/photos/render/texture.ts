import type { Image } from "../../../../core/image.ts";
import type { Canvas } from "../paint/canvas.ts";

/** The most taps along a pixel's footprint on an oblique surface. */
const MAX_ANISOTROPY = 4;
/** Texels. A wider footprint reads the next mip level. */
const MAX_FOOTPRINT = 1.7;

/** A mipmapped texture with anisotropic filtering. */
export class Texture {
  private readonly levels: Image[];
  private readonly density: number;

  constructor({ image, density }: Canvas) {
    this.levels = [image];
    this.density = density;
  }

  /** Adds to `colour` the mean over a pixel, given the map from the photo to this surface. */
  addPixel(m: Float64Array, x: number, y: number, colour: Float64Array): void {
    const depth = 1 / (m[6] * x + m[7] * y + m[8]);
    const s = (m[0] * x + m[1] * y + m[2]) * depth;
    const t = (m[3] * x + m[4] * y + m[5]) * depth;
    // The Jacobian of (s, t) by the pixel.
    const sx = (m[0] - s * m[6]) * depth;
    const tx = (m[3] - t * m[6]) * depth;
    const sy = (m[1] - s * m[7]) * depth;
    const ty = (m[4] - t * m[7]) * depth;
    const across = Math.sqrt(sx * sx + tx * tx);
    const down = Math.sqrt(sy * sy + ty * ty);
    const long = Math.max(across, down);
    const short = Math.max(Math.min(across, down), long / MAX_ANISOTROPY);

    let level = 0;
    let density = this.density;
    for (; short * density > MAX_FOOTPRINT && this.hasLevel(level + 1); level++) density /= 2;
    const taps = Math.min(MAX_ANISOTROPY, Math.ceil((long * density) / MAX_FOOTPRINT));
    const ds = across > down ? sx : sy;
    const dt = across > down ? tx : ty;
    for (let tap = 0; tap < taps; tap++) {
      const along = (tap + 0.5) / taps - 0.5;
      const u = (s + along * ds) * density - 0.5;
      const v = (t + along * dt) * density - 0.5;
      addBilinear(this.levels[level], u, v, 1 / taps, colour);
    }
  }

  /** Makes the level when it is first asked for. */
  private hasLevel(level: number): boolean {
    if (level < this.levels.length) return true;
    const finer = this.levels[level - 1];
    if (finer.width < 2 || finer.height < 2) return false;
    this.levels.push(halve(finer));
    return true;
  }
}

function addBilinear(image: Image, u: number, v: number, weight: number, sum: Float64Array): void {
  const { width, height, pixels } = image;
  const x = u > 0 ? Math.min(u, width - 1) : 0;
  const y = v > 0 ? Math.min(v, height - 1) : 0;
  const right = x - (x | 0);
  const below = y - (y | 0);
  const toRight = right > 0 ? 3 : 0;
  const toBelow = below > 0 ? 3 * width : 0;
  for (let channel = 0, at = 3 * ((y | 0) * width + (x | 0)); channel < 3; channel++, at++) {
    const upper = pixels[at] + right * (pixels[at + toRight] - pixels[at]);
    const under = at + toBelow;
    const lower = pixels[under] + right * (pixels[under + toRight] - pixels[under]);
    sum[channel] += weight * (upper + below * (lower - upper));
  }
}

function halve(image: Image): Image {
  const [width, height] = [image.width >> 1, image.height >> 1];
  const [from, stride] = [image.pixels, 3 * image.width];
  const pixels = new Uint8Array(3 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0, at = 2 * y * stride + 6 * x; channel < 3; channel++, at++) {
        pixels[to++] =
          (from[at] + from[at + 3] + from[at + stride] + from[at + stride + 3] + 2) >> 2;
      }
    }
  }
  return { width, height, channels: 3, pixels };
}
