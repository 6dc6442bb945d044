/** The warp preview in pixels, since SVG has no perspective transform. */
import { invertHomography } from "../../geometry/two-view.ts";
import type { Image, Region, Size } from "../../image.ts";
import type { FigureView } from "./view.ts";

/** Some of a photo's pixels, perhaps shrunk. */
export interface Patch {
  readonly region: Region;
  readonly image: Image;
}

/** The part of the first photo that a homography lays over a region of the second. */
export function sourceRegion(region: Region, homography: readonly number[], first: Size): Region {
  const g = invertHomography(homography);
  const corners = [0, 1, 2, 3].map((corner) => {
    const x = region.left - 1 + (corner % 2) * (region.width + 1);
    const y = region.top - 1 + (corner >> 1) * (region.height + 1);
    return [0, 3, 6].map((row) => g[row] * x + g[row + 1] * y + g[row + 2]);
  });
  // Past the plane's horizon, the corners no longer bound what lies between them.
  if (!corners.every(([, , depth]) => depth > 0)) return { left: -0.5, top: -0.5, ...first };
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis] / corner[2]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** The second photo's patch, mixed with the first's where that reaches. */
export function layOver(
  { region, image }: Patch,
  source: Patch,
  { mode, homography }: NonNullable<FigureView["warp"]>,
): Image {
  const { width, height, channels } = image;
  const g = invertHomography(homography);
  const [across, down] = [
    source.image.width / source.region.width,
    source.image.height / source.region.height,
  ];
  const pixels = new Uint8Array(width * height * 3);
  for (let cell = 0; cell < width * height; cell++) {
    const x = region.left - 0.5 + (((cell % width) + 0.5) * region.width) / width;
    const y = region.top - 0.5 + ((Math.floor(cell / width) + 0.5) * region.height) / height;
    const depth = g[6] * x + g[7] * y + g[8];
    const u = ((g[0] * x + g[1] * y + g[2]) / depth + 0.5 - source.region.left) * across;
    const v = ((g[3] * x + g[4] * y + g[5]) / depth + 0.5 - source.region.top) * down;
    const isCovered =
      depth > 0 && u >= 0 && u < source.image.width && v >= 0 && v < source.image.height;
    for (let channel = 0; channel < 3; channel++) {
      const own = image.pixels[cell * channels + (channel % channels)];
      const over = isCovered ? bilinear(source.image, u - 0.5, v - 0.5, channel) : null;
      const mixed =
        over === null ? own : mode === "blend" ? (own + over) / 2 : Math.abs(own - over);
      pixels[3 * cell + channel] = Math.round(mixed);
    }
  }
  return { width, height, channels: 3, pixels };
}

function bilinear(
  { width, height, channels, pixels }: Image,
  u: number,
  v: number,
  channel: number,
): number {
  const x = Math.max(u, 0);
  const y = Math.max(v, 0);
  const at = (Math.floor(y) * width + Math.floor(x)) * channels + (channel % channels);
  const right = x < width - 1 ? channels : 0;
  const below = y < height - 1 ? width * channels : 0;
  const upper = pixels[at] + (x % 1) * (pixels[at + right] - pixels[at]);
  const lower = pixels[at + below] + (x % 1) * (pixels[at + below + right] - pixels[at + below]);
  return upper + (y % 1) * (lower - upper);
}
