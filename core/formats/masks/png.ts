import { encode } from "fast-png";
import type { PairDocument } from "../../project/document.ts";
import { colourOf, defaultColour } from "../../project/palette.ts";
import { enlargeMask } from "../../masks/enlarge.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { maskedPhotos } from "./masked-photos.ts";

/** Any odd step visits every colour. This one lands far from where it began. */
const COLOUR_STEP = 0x3b6d17;

/** A PNG with a palette for each photo: a pixel's index is its label. */
export async function writeMaskPng(request: ExportRequest): Promise<WrittenFiles> {
  const { document } = request;
  const palette = paletteOf(document);
  const files = (await maskedPhotos(request)).map(({ name, photo, mask }) => {
    const { width, height } = photo;
    const data = new Uint8Array(width * height);
    enlargeMask(mask, photo, data);
    return { name, bytes: encode({ width, height, data, channels: 1, palette }) };
  });
  return { files };
}

/** Black for none, and each structure's colour, unless that is black or taken. */
function paletteOf({ structures }: PairDocument): number[][] {
  const last = structures.at(-1)?.label ?? 0;
  const colours = new Set([0]);
  for (let label = 1; label <= last; label++) {
    const structure = structures.find((each) => each.label === label);
    let colour = parseInt((structure ? colourOf(structure) : defaultColour(label)).slice(1), 16);
    while (colours.has(colour)) colour = (colour + COLOUR_STEP) % 2 ** 24;
    colours.add(colour);
  }
  return [...colours].map((colour) => [colour >> 16, (colour >> 8) & 255, colour & 255]);
}
