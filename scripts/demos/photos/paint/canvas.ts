import type { Image, Region } from "../../../../core/image.ts";
import { type Colour, mix } from "./colour.ts";

export type Point = readonly [number, number];
/** Left, top, width and height. */
export type Box = readonly [number, number, number, number];

/** Scan lines in each row of texels, for a polygon's smooth edges. */
const SUBROWS = 3;

/** Anti-aliased painting on part of an RGB image, in units of the caller's choice. */
export class Canvas {
  private constructor(
    readonly image: Image,
    readonly width: number,
    readonly height: number,
    /** Texels for each unit. */
    readonly density: number,
    /** Where the canvas's corner is in the image, and the texels that it may touch. */
    readonly origin: Point,
    readonly clip: Region,
  ) {}

  static create(width: number, height: number, density: number): Canvas {
    const size = { width: Math.ceil(width * density), height: Math.ceil(height * density) };
    const pixels = new Uint8Array(3 * size.width * size.height);
    const clip = { left: 0, top: 0, ...size };
    return new Canvas({ ...size, channels: 3, pixels }, width, height, density, [0, 0], clip);
  }

  /** A canvas that paints only inside the box, and is `width` of its own units wide. */
  part(box: Box, width: number = box[2]): Canvas {
    const zoom = width / box[2];
    const origin = this.toTexels(box);
    const clip = this.clipped(origin, this.toTexels([box[0] + box[2], box[1] + box[3]]), 0.5);
    return new Canvas(this.image, width, box[3] * zoom, this.density / zoom, origin, clip);
  }

  fill(colour: Colour): void {
    const { left, top, width, height } = this.clip;
    if (height === 0) return;
    for (let x = left; x < left + width; x++) this.blend(x, top, colour, 1);
    const stride = 3 * this.image.width;
    const start = top * stride + 3 * left;
    for (let row = 1; row < height; row++) {
      this.image.pixels.copyWithin(start + row * stride, start, start + 3 * width);
    }
  }

  /** Fills the canvas from top to bottom. */
  gradient(from: Colour, to: Colour, [fromOpacity, toOpacity]: Point = [1, 1]): void {
    const { left, top, width, height } = this.clip;
    for (let y = top; y < top + height; y++) {
      const share = (y + 0.5 - top) / height;
      const colour = mix(from, to, share);
      const opacity = fromOpacity + share * (toOpacity - fromOpacity);
      for (let x = left; x < left + width; x++) this.blend(x, y, colour, opacity);
    }
  }

  rectangle(box: Box, colour: Colour, opacity = 1): void {
    const from = this.toTexels(box);
    const to = this.toTexels([box[0] + box[2], box[1] + box[3]]);
    const { left, top, width, height } = this.clipped(from, to);
    for (let y = top; y < top + height; y++) {
      const rowOpacity = opacity * overlap(y, from[1], to[1]);
      for (let x = left; x < left + width; x++) {
        this.blend(x, y, colour, rowOpacity * overlap(x, from[0], to[0]));
      }
    }
  }

  polygon(corners: readonly Point[], colour: Colour, opacity = 1): void {
    const points = corners.map((corner) => this.toTexels(corner));
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const { left, top, width, height } = this.clipped(
      [Math.min(...xs), Math.min(...ys)],
      [Math.max(...xs), Math.max(...ys)],
    );
    const coverage = new Float32Array(width);
    for (let y = top; y < top + height; y++) {
      coverage.fill(0);
      for (let subrow = 0; subrow < SUBROWS; subrow++) {
        const ends = crossings(points, y + (subrow + 0.5) / SUBROWS);
        for (let i = 0; i < ends.length; i += 2) {
          const [from, to] = [Math.max(ends[i], left), Math.min(ends[i + 1], left + width)];
          for (let x = Math.floor(from); x < to; x++) coverage[x - left] += overlap(x, from, to);
        }
      }
      for (let x = 0; x < width; x++) {
        if (coverage[x] > 0) this.blend(left + x, y, colour, (opacity * coverage[x]) / SUBROWS);
      }
    }
  }

  disc(centre: Point, radius: number, colour: Colour, opacity = 1): void {
    this.stroke([centre, centre], 2 * radius, colour, opacity);
  }

  /** A line through the points, with round ends and joints. */
  stroke(points: readonly Point[], thickness: number, colour: Colour, opacity = 1): void {
    const radius = (thickness * this.density) / 2 + 0.5;
    // A line thinner than a texel is fainter instead.
    const maxOpacity = Math.min(1, thickness * this.density);
    for (let i = 1; i < points.length; i++) {
      const [x0, y0] = this.toTexels(points[i - 1]);
      const [x1, y1] = this.toTexels(points[i]);
      const [dx, dy] = [x1 - x0, y1 - y0];
      const inverseSquare = 1 / (dx * dx + dy * dy || 1);
      const { left, top, width, height } = this.clipped(
        [Math.min(x0, x1) - radius, Math.min(y0, y1) - radius],
        [Math.max(x0, x1) + radius, Math.max(y0, y1) + radius],
      );
      for (let y = top; y < top + height; y++) {
        for (let x = left; x < left + width; x++) {
          const u = x + 0.5 - x0;
          const v = y + 0.5 - y0;
          const along = Math.min(1, Math.max(0, (u * dx + v * dy) * inverseSquare));
          const covered = radius - Math.sqrt((u - along * dx) ** 2 + (v - along * dy) ** 2);
          if (covered > 0) this.blend(x, y, colour, opacity * Math.min(maxOpacity, covered));
        }
      }
    }
  }

  /** Paints one texel of the image, which must lie in `clip`. */
  blend(x: number, y: number, colour: Colour, opacity: number): void {
    const { pixels, width } = this.image;
    const at = 3 * (y * width + x);
    pixels[at] += opacity * ((colour >> 16) - pixels[at]) + 0.5;
    pixels[at + 1] += opacity * (((colour >> 8) & 255) - pixels[at + 1]) + 0.5;
    pixels[at + 2] += opacity * ((colour & 255) - pixels[at + 2]) + 0.5;
  }

  private toTexels(point: Point | Box): Point {
    return [this.origin[0] + point[0] * this.density, this.origin[1] + point[1] * this.density];
  }

  /** The texels of `clip` that lie between two corners by more than `inset`. */
  private clipped(from: Point, to: Point, inset = 0): Region {
    const { clip } = this;
    const left = Math.max(clip.left, Math.floor(from[0] + inset));
    const top = Math.max(clip.top, Math.floor(from[1] + inset));
    const right = Math.min(clip.left + clip.width, Math.ceil(to[0] - inset));
    const bottom = Math.min(clip.top + clip.height, Math.ceil(to[1] - inset));
    return { left, top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
  }
}

/** How much of the texel that starts at `texel` lies in the interval. */
function overlap(texel: number, from: number, to: number): number {
  return Math.max(0, Math.min(texel + 1, to) - Math.max(texel, from));
}

/** Where the polygon's edges cross a horizontal line, from left to right. */
function crossings(points: readonly Point[], y: number): number[] {
  const found: number[] = [];
  let previous = points[points.length - 1];
  for (const point of points) {
    if (point[1] > y !== previous[1] > y) {
      const share = (y - point[1]) / (previous[1] - point[1]);
      found.push(point[0] + share * (previous[0] - point[0]));
    }
    previous = point;
  }
  return found.sort((a, b) => a - b);
}
