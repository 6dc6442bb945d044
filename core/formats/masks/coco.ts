/** Polygons as COCO and labelme hold them, for a pair or a clip. */
import { polygonArea } from "d3-polygon";
import type { PixelLabels, Size } from "../../image.ts";
import { polygonsOf, type Ring, withoutHoles } from "../../masks/polygons.ts";
import { textFile } from "../bytes/text.ts";
import type { NamedBytes } from "../format.ts";
import { CORNER_ORIGIN } from "./format.ts";

/** A polygon for each connected component of a structure, to a hundredth of a pixel. Neither format has holes. */
export function ringsOf(
  { mask, photo }: { mask: PixelLabels; photo: Size },
  label: number,
): Ring[] {
  const moved = (value: number): number => Math.round(100 * (value + CORNER_ORIGIN)) / 100;
  return polygonsOf(mask, label, photo).map((polygon) =>
    withoutHoles(polygon).map(([x, y]) => [moved(x), moved(y)]),
  );
}

/** The fields of an annotation that give its shape. */
export function cocoAnnotation(rings: readonly Ring[]): object {
  return {
    segmentation: rings.map((ring) => ring.flat()),
    area: Math.round(rings.reduce((sum, ring) => sum + areaOf(ring), 0)),
    bbox: boxOf(rings.flat()),
    iscrowd: 0,
  };
}

export function cocoFile(
  name: string,
  lists: Record<"images" | "annotations" | "categories", readonly object[]>,
): NamedBytes {
  const info = { description: "Masks by Pairfit" };
  return textFile(name, [JSON.stringify({ info, licenses: [], ...lists })]);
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
