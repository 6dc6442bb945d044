/** A panel's background: the visible part of its photo, with any warp preview, or an empty frame. */
import { toBase64 } from "@exodus/bytes/base64.js";
import { invertHomography } from "../../geometry/two-view.ts";
import type { Image, Region, Size } from "../../image.ts";
import { DIMMING, SQUARE_PIXEL_SCALE } from "../../project/palette.ts";
import type { ExportRequest } from "../format.ts";
import type { Panel } from "./layout.ts";
import { element, group, polygonsText } from "./svg.ts";
import type { FigureView } from "./view.ts";

const FRAME_COLOUR = "#9aa0a8";

/** In pixels of the figure. */
const FRAME_WIDTH = 2;

/** The luma weights of red, green and blue, as in CSS's `saturate`. */
const LUMA = [0.213, 0.715, 0.072];

/** `zoom` is the output's pixels to one of the figure. No more pixels are stored than it shows. */
export async function photoElements(
  request: ExportRequest,
  panel: Panel,
  zoom: number,
): Promise<string[]> {
  const { photos, figure: seen, graphics } = request;
  const { view, left, top, width, height, scale, pane } = panel;
  const photo = photos[view];
  const region = photo && coveredPixels(panel.shown, photo);
  if (!photo || !region) {
    const strokeStyle = { fill: "none", stroke: FRAME_COLOUR, "stroke-width": 2 * FRAME_WIDTH };
    return [element("rect", { x: left, y: top, width, height, ...strokeStyle })];
  }
  const side = Math.ceil(zoom * scale * Math.max(region.width, region.height));
  const patch: Patch = { region, image: await photo.decode(side, region) };
  const [x, y] = panel.place([region.left - 0.5, region.top - 0.5]);
  const isSquare = !!pane && pane.scale >= SQUARE_PIXEL_SCALE;
  const picture = async (image: Image): Promise<string> =>
    element("image", {
      x,
      y,
      width: region.width * scale,
      height: region.height * scale,
      preserveAspectRatio: "none",
      style: `image-rendering:${isSquare ? "pixelated" : "smooth"}`,
      "xlink:href": `data:image/png;base64,${toBase64(await graphics.encodePng(image))}`,
    });

  const [first] = photos;
  const warp = view === 1 && seen?.warp;
  if (!warp || !first) return [await picture(seen?.dimmed ? dimmed(patch.image) : patch.image)];
  const from = coveredPixels(sourceRegion(region, warp.homography, first), first);
  if (!from) return [await picture(patch.image)];
  const source = { region: from, image: await first.decode(side, from) };
  const warped = await picture(blendWarp(patch, source, warp));
  if (!warp.within) return [warped];
  const d = polygonsText(warp.within.map((ring) => ring.map(panel.place)));
  return [
    await picture(patch.image),
    ...group("clipPath", { id: "warped" }, [element("path", { d, "clip-rule": "evenodd" })]),
    ...group("g", { "clip-path": "url(#warped)" }, [warped]),
  ];
}

/** The photo's whole pixels that a region of its coordinates touches, if there are any. */
function coveredPixels(shown: Region, photo: Size): Region | null {
  const [left, top] = [shown.left, shown.top].map((at) => Math.max(0, Math.floor(at + 0.5)));
  const width = Math.min(photo.width, Math.ceil(shown.left + shown.width + 0.5)) - left;
  const height = Math.min(photo.height, Math.ceil(shown.top + shown.height + 0.5)) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : null;
}

function dimmed(image: Image): Image {
  const { channels, pixels } = image;
  const { brightness, saturation } = DIMMING;
  const dim = (value: number, at: number): number => {
    if (channels === 1) return brightness * value;
    const red = at - (at % 3);
    const grey = LUMA[0] * pixels[red] + LUMA[1] * pixels[red + 1] + LUMA[2] * pixels[red + 2];
    return brightness * (grey + saturation * (value - grey));
  };
  return { ...image, pixels: pixels.map(dim) };
}

/** A region of a photo, perhaps downscaled. */
export interface Patch {
  readonly region: Region;
  readonly image: Image;
}

/** The part of the first photo that a homography maps onto a region of the second. */
function sourceRegion(region: Region, homography: readonly number[], first: Size): Region {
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

/** Blends the warped first photo into the second's patch, in pixels: SVG has no perspective transform. */
function blendWarp(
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
