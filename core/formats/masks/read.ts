/** Reads masks that are polygons or run lengths in JSON: labelme's, and COCO's. */
import { polygonArea } from "d3-polygon";
import { decode } from "fast-png";
import * as z from "zod";
import { counted } from "../../counting.ts";
import { sweepStroke } from "../../geometry/painting.ts";
import type { PixelLabels, Size } from "../../image.ts";
import { MAX_LABEL, MAX_PHOTO_PIXELS } from "../../limits.ts";
import { type LabelMask, VOID } from "../../masks/label-image.ts";
import { decodeText } from "../bytes/text.ts";
import { baseName } from "../file-name.ts";
import type { NamedBytes } from "../format.ts";
import { blameFile, FormatError } from "../format-error.ts";
import { parseJson, validate } from "../project/json.ts";
import { CORNER_ORIGIN } from "./format.ts";

/** What a file says of one of a mask's labels. */
export interface Instance {
  /** The same in both photos' files for one thing, unless each file numbers its own. */
  readonly key: string;
  readonly name?: string;
  readonly colour?: string;
  /** The number that the file gives it. */
  readonly index?: number;
}

/** One photo's mask from another program. Label n is `instances[n − 1]`, and 0 is the background. */
export interface ForeignMask {
  readonly file: string;
  /** The name of its photo, if the file tells. */
  readonly photo?: string;
  /** Of that photo. */
  readonly size: Size;
  /** Set if an image has no 0, so that its lowest index was taken for the background. It may be a plane. */
  readonly backgroundIndex?: number;
  /** Drawn only when asked for, since a COCO file may hold thousands. */
  draw(warn: (message: string) => void): PixelLabels & { readonly instances: readonly Instance[] };
}

/** A mask image's classes. Greys beyond this are shades that were chosen to be seen, not numbers. */
const MAX_INDEX = 99;

export function maskOfImage(file: string, mask: LabelMask, size: Size): ForeignMask {
  const [{ index: backgroundIndex }, ...instances] = mask.values.map((value): Instance => {
    if (typeof value === "string") return { key: value, colour: value };
    return { key: String(value), ...(value && value <= MAX_INDEX && { index: value }) };
  });
  return { file, size, backgroundIndex, draw: () => ({ ...mask, instances }) };
}

/** One for a labelme file, and one for each image of a COCO file. */
export function readJsonMasks({ name, bytes }: NamedBytes): ForeignMask[] {
  const blaming = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw blameFile(name, error);
    }
  };
  return blaming(() => {
    const { text } = decodeText(bytes);
    const stored = Object(/^\s*\{/.test(text) ? parseJson(text) : null);
    if ("shapes" in stored) return [labelmeMask(name, validate(labelmeSchema, stored))];
    if ("annotations" in stored) return cocoMasks(name, validate(cocoSchema, stored));
    throw new FormatError(
      'it is no mask. Expected an image, or JSON with labelme\'s "shapes" or COCO\'s "annotations".',
    );
  }).map((mask) => ({ ...mask, draw: (warn) => blaming(() => mask.draw(warn)) }));
}

const side = z.int().positive();
const identifier = z.union([z.number(), z.string()]);

function blankMask({ width, height }: Size): PixelLabels {
  if (width * height > MAX_PHOTO_PIXELS)
    throw new FormatError(`its image of ${width} × ${height} is too large.`);
  return { width, height, labels: new Uint16Array(width * height) };
}

/** `ring` is x and y in turn, from the photo's corner. */
function fillRing(mask: PixelLabels, ring: readonly number[], label: number): void {
  const path = ring.map((value) => value - CORNER_ORIGIN);
  sweepStroke({ path, radius: 1, tool: "polygon" }, mask, mask, (at) => (mask.labels[at] = label));
}

/** The label of the instance with this identity, which is added if it is new. */
function labelOf(
  instances: Map<unknown, Instance & { label: number }>,
  identity: unknown,
  instance: Instance,
): number {
  if (instances.size + 1 >= MAX_LABEL) throw new FormatError("it has too many instances.");
  const known = instances.get(identity) ?? { ...instance, label: instances.size + 1 };
  instances.set(identity, known);
  return known.label;
}

const labelmeSchema = z.object({
  shapes: z.array(
    z.object({
      label: z.string(),
      points: z.array(z.tuple([z.number(), z.number()])),
      group_id: identifier.nullish(),
      shape_type: z.string().nullish(),
      mask: z.string().nullish(),
    }),
  ),
  imagePath: z.string().nullish(),
  imageWidth: side,
  imageHeight: side,
});

type Shape = z.infer<typeof labelmeSchema>["shapes"][number];

/** The names that labelme's own converters give a meaning. */
const RESERVED = new Map([
  ["_background_", 0],
  ["__ignore__", VOID],
]);

/** As in labelme, shapes are one instance if they share a label and a group, and a later one covers an earlier one. */
function labelmeMask(file: string, stored: z.infer<typeof labelmeSchema>): ForeignMask {
  const size = { width: stored.imageWidth, height: stored.imageHeight };
  const draw: ForeignMask["draw"] = (warn) => {
    const [mask, instances] = [blankMask(size), new Map()];
    let skipped = 0;
    for (const shape of stored.shapes) {
      const { label: name, group_id: group = null } = shape;
      const paint = painterOf(shape, mask);
      const key = JSON.stringify([name, group]);
      if (paint)
        paint(
          RESERVED.get(name) ?? labelOf(instances, group === null ? shape : key, { key, name }),
        );
      else skipped++;
    }
    if (skipped > 0) warn(`${file}: left out ${counted(skipped, "shape")} without an area.`);
    return { ...mask, instances: [...instances.values()] };
  };
  return { file, size, draw, ...(stored.imagePath && { photo: baseName(stored.imagePath) }) };
}

/** Null for points and lines. */
function painterOf(shape: Shape, mask: PixelLabels): ((label: number) => void) | null {
  const { points } = shape;
  const type = shape.shape_type ?? "polygon";
  if (points.length > 2 && /polygon|rectangle|rotation/.test(type))
    return (label) => fillRing(mask, points.flat(), label);
  if (points.length !== 2) return null;
  const [[x0, y0], [x1, y1]] = points;
  if (type === "rectangle")
    return (label) => fillRing(mask, [x0, y0, x1, y0, x1, y1, x0, y1], label);
  if (type === "circle") {
    const dot = {
      path: [x0 - CORNER_ORIGIN, y0 - CORNER_ORIGIN],
      radius: Math.hypot(x1 - x0, y1 - y0),
    };
    return (label) => sweepStroke(dot, mask, mask, (at) => (mask.labels[at] = label));
  }
  const { mask: encoded } = shape;
  if (type !== "mask" || !encoded) return null;
  return (label) => {
    const { width, height, channels, data } = decodeBitmap(encoded);
    const [left, top] = [x0, y0].map(Math.trunc);
    for (let y = Math.max(top, 0); y < Math.min(top + height, mask.height); y++) {
      for (let x = Math.max(left, 0); x < Math.min(left + width, mask.width); x++)
        if (data[channels * ((y - top) * width + x - left)])
          mask.labels[y * mask.width + x] = label;
    }
  };
}

/** labelme's AI tools save a shape as a PNG of its bounding box, in base64, of one bit or eight for a pixel. */
function decodeBitmap(encoded: string): Size & { channels: number; data: ArrayLike<number> } {
  try {
    const png = decode(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0)));
    const { width, height, depth, data } = png;
    if (depth !== 1) return png;
    const bitAt = (x: number, y: number): number =>
      (data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1;
    const bits = new Uint8Array(width * height).map((_, at) =>
      bitAt(at % width, Math.floor(at / width)),
    );
    return { width, height, channels: 1, data: bits };
  } catch {
    throw new FormatError("the mask of one of its shapes is damaged.");
  }
}

const runLengths = z.object({ counts: z.union([z.string(), z.array(z.int().min(0))]) });

const cocoSchema = z.object({
  images: z.array(z.object({ id: identifier, width: side, height: side, file_name: z.string() })),
  categories: z.array(z.object({ id: identifier, name: z.string() })).default([]),
  annotations: z.array(
    z.object({
      image_id: identifier,
      category_id: identifier,
      segmentation: z.union([z.array(z.array(z.number())), runLengths]).nullish(),
      track_id: identifier.nullish(),
      attributes: z.object({ track_id: identifier.nullish() }).nullish().catch(null),
    }),
  ),
});

/** Each annotation is an instance. Smaller ones lie over larger ones. */
function cocoMasks(file: string, stored: z.infer<typeof cocoSchema>): ForeignMask[] {
  const names = new Map(stored.categories.map(({ id, name }) => [id, name]));
  return stored.images.map(({ id, width, height, file_name: path }) => ({
    file,
    photo: baseName(path),
    size: { width, height },
    draw(warn) {
      const [mask, instances] = [blankMask({ width, height }), new Map()];
      const own = stored.annotations.filter(({ image_id: image }) => image === id);
      const drawn = own.flatMap(({ segmentation, category_id: category, ...annotation }) => {
        if (!segmentation || ("length" in segmentation && segmentation.length === 0)) return [];
        const key = JSON.stringify([
          category,
          annotation.track_id ?? annotation.attributes?.track_id,
        ]);
        const label = labelOf(instances, annotation, { key, name: names.get(category) });
        return [{ label, ...shapeOf(segmentation, mask) }];
      });
      for (const { paint, label } of drawn.sort((a, b) => b.area - a.area)) paint(label);
      const skipped = own.length - drawn.length;
      if (skipped > 0) warn(`${file}: left out ${counted(skipped, "annotation")} with only a box.`);
      return { ...mask, instances: [...instances.values()] };
    },
  }));
}

function shapeOf(
  segmentation: number[][] | z.infer<typeof runLengths>,
  mask: PixelLabels,
): { area: number; paint(label: number): void } {
  if (Array.isArray(segmentation)) {
    const areaOf = (ring: number[]): number =>
      Math.abs(
        polygonArea(
          Array.from({ length: ring.length >> 1 }, (_, at) => [ring[2 * at], ring[2 * at + 1]]),
        ),
      );
    return {
      area: segmentation.reduce((sum, ring) => sum + (ring.length > 1 ? areaOf(ring) : 0), 0),
      paint: (label) => segmentation.forEach((ring) => fillRing(mask, ring, label)),
    };
  }
  const { counts } = segmentation;
  const runs = typeof counts === "string" ? unpackRuns(counts) : counts;
  const { width, height, labels } = mask;
  if (runs.some((run) => run < 0) || runs.reduce((sum, run) => sum + run, 0) !== width * height)
    throw new FormatError(
      `the run lengths of an annotation do not fill its image of ${width} × ${height}.`,
    );
  return {
    area: runs.reduce((sum, run, at) => sum + (at % 2) * run, 0),
    paint(label) {
      // By columns, outside and inside in turn.
      for (let at = 0, start = 0; at < runs.length; start += runs[at++]) {
        for (let cell = start; at % 2 === 1 && cell < start + runs[at]; cell++)
          labels[(cell % height) * width + Math.floor(cell / height)] = label;
      }
    },
  };
}

/**
 * COCO's compressed counts. From "0" on, a letter holds five bits of a signed number, the lowest first,
 * and a sixth if more follow. From the fourth on, a number is the change from the last run of its kind.
 */
function unpackRuns(text: string): number[] {
  const runs: number[] = [];
  let [value, place] = [0, 1];
  for (const letter of text) {
    const bits = letter.charCodeAt(0) - "0".charCodeAt(0);
    value += (bits & 31) * place;
    place *= 32;
    if (bits & 32) continue;
    runs.push(value - (bits & 16 ? place : 0) + (runs.length > 2 ? runs[runs.length - 2] : 0));
    [value, place] = [0, 1];
  }
  return runs;
}
