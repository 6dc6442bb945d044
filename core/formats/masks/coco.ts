import { polygonArea } from "d3-polygon";
import { nameOf, structureNoun } from "../../project/palette.ts";
import type { Ring } from "../../masks/polygons.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { maskedPhotos, ringsOf } from "./masked-photos.ts";

/** COCO's format for instances: a category for each structure, and an annotation in each photo. */
export async function writeCoco(request: ExportRequest): Promise<WrittenFiles> {
  const { name, document } = request;
  const { model, structures } = document;
  const photos = await maskedPhotos(request);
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
      segmentation: rings.map((ring) => ring.flat()),
      area: Math.round(rings.reduce((sum, ring) => sum + areaOf(ring), 0)),
      bbox: boxOf(rings.flat()),
      iscrowd: 0,
    }));
  const categories = structures.map((structure) => ({
    id: structure.label,
    name: nameOf(model, structure),
    supercategory: structureNoun(model),
  }));
  const info = { description: "Masks by Pairfit" };
  const text = JSON.stringify({ info, licenses: [], images, annotations, categories });
  return {
    files: [textFile(name, [text])],
  };
}

function areaOf(ring: Ring): number {
  return Math.abs(polygonArea(ring.map(([x, y]) => [x, y])));
}

/** x, y, width and height. */
function boxOf(corners: Ring): number[] {
  const [left, top] = corners.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])]);
  const [right, bottom] = corners.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])]);
  return [left, top, right - left, bottom - top].map((value) => Math.round(100 * value) / 100);
}
