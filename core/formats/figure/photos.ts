/** A panel's ground: the part of its photo that is in sight, or a frame where there is none. */
import { toBase64 } from "../../base64.ts";
import { DIMMING, SQUARE_PIXEL_SCALE } from "../../project/palette.ts";
import type { Image, Region, Size } from "../../image.ts";
import type { ExportRequest } from "../format.ts";
import type { Panel } from "./panels.ts";
import { layOver, type Patch, sourceRegion } from "./warp.ts";
import { element, group, polygonsText } from "./xml.ts";

const FRAME_COLOUR = "#9aa0a8";

/** In pixels of the figure. */
const FRAME_WIDTH = 2;

/** The shares of red, green and blue in a colour's brightness, as CSS's `saturate` has them. */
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
  const region = photo && pixelsUnder(panel.shown, photo);
  if (!photo || !region) {
    const pen = { fill: "none", stroke: FRAME_COLOUR, "stroke-width": 2 * FRAME_WIDTH };
    return [element("rect", { x: left, y: top, width, height, ...pen })];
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
  const from = pixelsUnder(sourceRegion(region, warp.homography, first), first);
  if (!from) return [await picture(patch.image)];
  const source = { region: from, image: await first.decode(side, from) };
  const warped = await picture(layOver(patch, source, warp));
  if (!warp.within) return [warped];
  const d = polygonsText(warp.within.map((ring) => ring.map(panel.place)));
  return [
    await picture(patch.image),
    ...group("clipPath", { id: "warped" }, [element("path", { d, "clip-rule": "evenodd" })]),
    ...group("g", { "clip-path": "url(#warped)" }, [warped]),
  ];
}

/** The photo's whole pixels that a region of its coordinates touches, if there are any. */
function pixelsUnder(shown: Region, photo: Size): Region | null {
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
