/** Masks as an indexed PNG, or as polygons for labelme and COCO. */
import { encode } from "fast-png";
import type { View } from "../../geometry/views.ts";
import type { PixelLabels } from "../../image.ts";
import { withBackground } from "../../motion/background.ts";
import type { PairDocument, Structure } from "../../project/document.ts";
import { colourOf, defaultColour, nameOf, structureNoun } from "../../project/palette.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportPhoto, ExportRequest, WrittenFiles } from "../format.ts";
import { cocoAnnotation, cocoFile, ringsOf } from "./coco.ts";

export interface MaskedPhoto {
  readonly view: View;
  readonly photo: ExportPhoto;
  readonly mask: PixelLabels;
  /** The name of its file, in a format that has a file for each photo. */
  readonly name: string;
}

/** Polygons are traced on a mask of up to this size. */
const POLYGON_PIXELS = 2_100_000;

async function maskedPhotos(request: ExportRequest, maxPixels?: number): Promise<MaskedPhoto[]> {
  const { name, photos, views = [0, 1] } = request;
  const masked: MaskedPhoto[] = [];
  for (const view of views) {
    const photo = photos[view];
    if (!photo?.mask) throw new TypeError("Expected both photos");
    const own = name.replace(/((\.(mask|labelme))?\.[^.]*)?$/, ".view2$&");
    masked.push({ view, photo, mask: await photo.mask(maxPixels), name: masked[0] ? own : name });
  }
  return masked;
}

/** Any odd step visits every colour; this one gives a clearly different one. */
const COLOUR_STEP = 0x3b6d17;

/** A PNG with a palette for each photo: a pixel's index is its label. */
export async function writeMaskPng(request: ExportRequest): Promise<WrittenFiles> {
  const { document } = request;
  const palette = paletteOf(document);
  const files = (await maskedPhotos(request)).map(({ name, photo, mask }) => {
    const { width, height } = photo;
    const data = new Uint8Array(mask.labels);
    return {
      name,
      bytes: encode({ width, height, data, channels: 1, palette }, { zlib: { level: 1 } }),
    };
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

/** The still scene is no instance. */
function instancesOf(document: PairDocument): Structure[] {
  return withBackground(document).structures.filter(({ background }) => !background);
}

/** The release of labelme whose fields these are. */
const VERSION = "5.1.1";

/** A file for each photo. The components of one structure share its label as their `group_id`. */
export async function writeLabelme(request: ExportRequest): Promise<WrittenFiles> {
  const { document } = request;
  const files = (await maskedPhotos(request, POLYGON_PIXELS)).map((masked) => {
    const shapes = instancesOf(document).flatMap((structure) =>
      ringsOf(masked, structure.label).map((points) => ({
        label: nameOf(document.model, structure),
        points,
        group_id: structure.label,
        shape_type: "polygon",
        flags: {},
      })),
    );
    const { path, width, height } = masked.photo;
    const image = { imagePath: path, imageData: null, imageHeight: height, imageWidth: width };
    return textFile(masked.name, [
      JSON.stringify({ version: VERSION, flags: {}, shapes, ...image }),
    ]);
  });
  return { files };
}

/** COCO's format for instances: a category for each, and an annotation in each photo. */
export async function writeCoco(request: ExportRequest): Promise<WrittenFiles> {
  const { name, document } = request;
  const [{ model }, structures] = [document, instancesOf(document)];
  const photos = await maskedPhotos(request, POLYGON_PIXELS);
  const images = photos.map(({ view, photo: { width, height, path } }) => ({
    id: view + 1,
    width,
    height,
    file_name: path,
  }));
  const annotations = photos
    .flatMap((masked) => structures.map(({ label }) => ({ masked, label })))
    .map(({ masked, label }) => ({ view: masked.view, label, rings: ringsOf(masked, label) }))
    .filter(({ rings }) => rings.length > 0)
    .map(({ view, label, rings }, index) => ({
      id: index + 1,
      image_id: view + 1,
      category_id: label,
      ...cocoAnnotation(rings),
    }));
  const categories = structures.map((structure) => ({
    id: structure.label,
    name: nameOf(model, structure),
    supercategory: structureNoun(model),
  }));
  return { files: [cocoFile(name, { images, annotations, categories })] };
}
