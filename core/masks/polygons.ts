import { contours } from "d3-contour";
import simplify from "simplify-js";
import type { Point } from "../geometry/views.ts";
import type { PixelLabels, Region, Size } from "../image.ts";
import type { MaskOutline } from "../project/paint-paths.ts";

/** A closed ring: its last vertex joins its first. */
export type Ring = readonly Point[];

/** The outer ring, and then the holes. */
export type Polygon = readonly Ring[];

/** Pixels of the mask. The Douglas–Peucker tolerance, enough to turn a staircase into a line. */
const TOLERANCE = 0.7;

/** The contours of a label, by marching squares, in pixels of the photo. */
export function polygonsOf(mask: PixelLabels, label: number, photo: Size): Polygon[] {
  const { left, top, width, height } = boundsOf(mask, label);
  if (width <= 0) return [];
  const inside = new Array<number>(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const row = (top + y) * mask.width + left;
    for (let x = 0; x < width; x++) inside[at++] = mask.labels[row + x] === label ? 1 : 0;
  }
  const [across, down] = [photo.width / mask.width, photo.height / mask.height];
  const simplified = (ring: number[][]): Ring =>
    simplify(
      ring.map(([x, y]) => ({ x, y })),
      TOLERANCE,
      true,
    )
      .slice(1)
      .map(({ x, y }) => [(left + x) * across - 0.5, (top + y) * down - 0.5]);
  return contours()
    .size([width, height])
    .contour(inside, 0.5)
    .coordinates.map((rings) => rings.map(simplified))
    .filter(([outer]) => outer.length >= 3)
    .map((rings) => rings.filter((ring) => ring.length >= 3));
}

/**
 * The outlines of those of the labels that the mask has, but for 0. That of the `background` is the
 * photo less all others, since tracing it would take longer than they do together.
 */
export function outlinesOfMask(
  mask: PixelLabels,
  labels: Iterable<number>,
  photo: Size,
  background = 0,
): MaskOutline[] {
  const ringsOf = (label: number): Ring[] => polygonsOf(mask, label, photo).flat();
  const outlines = [...labels]
    .filter((label) => label > 0 && label !== background)
    .map((label) => ({ label, rings: ringsOf(label) }))
    .filter(({ rings }) => rings.length > 0);
  if (background === 0 || !mask.labels.includes(background)) return outlines;
  const [right, bottom] = [photo.width - 0.5, photo.height - 0.5];
  const frame: Ring = [
    [-0.5, -0.5],
    [right, -0.5],
    [right, bottom],
    [-0.5, bottom],
  ];
  const rings = [frame, ...ringsOf(0), ...outlines.flatMap((other) => other.rings)];
  return [{ label: background, rings }, ...outlines];
}

/** A label's bounding box. Its width is at most 0 if no cell has the label. */
function boundsOf({ width, height, labels }: PixelLabels, label: number): Region {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    const row = labels.subarray(y * width, (y + 1) * width);
    const first = row.indexOf(label);
    if (first < 0) continue;
    [left, right] = [Math.min(left, first), Math.max(right, row.lastIndexOf(label) + 1)];
    [top, bottom] = [Math.min(top, y), y + 1];
  }
  return { left, top, width: right - left, height: bottom - top };
}

/** A keyhole polygon: one ring of the same area, with a zero-width bridge to each hole. */
export function withoutHoles([outer, ...holes]: Polygon): Ring {
  return holes.reduce((ring, hole) => {
    let [shortest, from, to] = [Infinity, 0, 0];
    ring.forEach(([x, y], i) =>
      hole.forEach(([u, v], j) => {
        const length = (x - u) ** 2 + (y - v) ** 2;
        if (length < shortest) [shortest, from, to] = [length, i, j];
      }),
    );
    const loop = [...hole.slice(to), ...hole.slice(0, to + 1)];
    return [...ring.slice(0, from + 1), ...loop, ...ring.slice(from)];
  }, outer);
}
