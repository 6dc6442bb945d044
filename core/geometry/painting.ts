/** What the user paints on the photos. */
import type { PixelLabels, Size } from "../image.ts";

export const STROKE_TOOLS = ["exact", "polygon", "box"] as const;

/** One correction of a mask. A later one covers an earlier one. */
export interface MaskStroke {
  readonly view: 0 | 1;
  /** The structure that lies under it, or 0 for none. */
  readonly label: number;
  /** Pixels. */
  readonly radius: number;
  /** x and y in turn, of one point or more: a brush's track, a polygon's vertices, or two corners of a box. */
  readonly path: readonly number[];
  /** Absent for the smart brush. It and a box spread to the photo's edges; the others stay as drawn. */
  readonly tool?: (typeof STROKE_TOOLS)[number];
  /** What it spread over in each photo. It is kept, so that no later edit or release changes it. */
  readonly filled?: readonly [PhotoArea | null, PhotoArea | null];
  /** The ids of the rows that it relabelled or added. They follow the mask, and do not steer it. */
  readonly rows?: readonly number[];
}

/** Some of a photo's area, on a grid that is stretched over the whole photo. */
export interface PhotoArea extends Size {
  /** Lengths of runs of cells, by rows: outside and inside in turn, beginning outside. */
  readonly runs: readonly number[];
}

export const MAX_AREA_CELLS = 2 ** 24;

/** The area of the cells that are not 0, or null if there is none. */
export function areaOf({ width, height }: Size, cells: ArrayLike<number>): PhotoArea | null {
  const runs = [0];
  for (let cell = 0; cell < width * height; cell++) {
    if ((cells[cell] !== 0) !== (runs.length % 2 === 0)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return runs.length > 1 ? { width, height, runs } : null;
}

/** 1 for each cell inside the area, on another grid over the same photo. */
export function cellsOf(area: PhotoArea, { width, height }: Size = area): Uint8Array {
  const own = new Uint8Array(area.width * area.height);
  let start = 0;
  area.runs.forEach((run, index) => own.fill(index % 2, start, (start += run)));
  const cells = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * area.height) / height) * area.width;
    for (let x = 0; x < width; x++) {
      cells[y * width + x] = own[row + Math.floor(((x + 0.5) * area.width) / width)];
    }
  }
  return cells;
}

/** Gives a label to the pixels whose centres lie in an area. */
export function paintArea(
  { width, height, labels }: PixelLabels,
  area: PhotoArea,
  label: number,
): void {
  const firstColumn = (column: number): number => Math.ceil((column * width) / area.width - 0.5);
  const firstRow = (row: number): number => Math.ceil((row * height) / area.height - 0.5);
  for (let at = 1, cell = 0; at < area.runs.length; at += 2) {
    cell += area.runs[at - 1];
    for (const end = cell + area.runs[at]; cell < end;) {
      const [row, column] = [Math.floor(cell / area.width), cell % area.width];
      const length = Math.min(end - cell, area.width - column);
      for (let y = firstRow(row); y < firstRow(row + 1); y++)
        labels.fill(
          label,
          y * width + firstColumn(column),
          y * width + firstColumn(column + length),
        );
      cell += length;
    }
  }
}

/**
 * Visits the cells that a stroke draws on, on a grid that is stretched over a photo. Some come twice.
 * A box draws on none.
 */
export function sweepStroke(
  { path, radius, tool }: Pick<MaskStroke, "path" | "radius" | "tool">,
  photo: Size,
  grid: Size,
  visit: (cell: number) => void,
): void {
  const [across, down] = [grid.width / photo.width, grid.height / photo.height];
  const onGrid = path.map((value, at) => (value + 0.5) * (at % 2 ? down : across) - 0.5);
  if (tool === "polygon") sweepPolygon(onGrid, grid, visit);
  // However thin, a stroke covers the cells that it passes through.
  else if (tool !== "box") sweepTrack(onGrid, Math.max(radius * across, Math.SQRT1_2), grid, visit);
}

/** The cells whose centres are inside, by the even-odd rule. */
function sweepPolygon(ring: readonly number[], grid: Size, visit: (cell: number) => void): void {
  const crossings = Array.from({ length: grid.height }, (): number[] => []);
  for (let end = 0, start = ring.length - 2; end < ring.length; start = end, end += 2) {
    const [x0, y0, x1, y1] = [ring[start], ring[start + 1], ring[end], ring[end + 1]];
    const bottom = Math.min(Math.max(y0, y1), grid.height);
    for (let y = Math.max(Math.ceil(Math.min(y0, y1)), 0); y < bottom; y++)
      crossings[y].push(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0));
  }
  crossings.forEach((xs, y) => {
    xs.sort((a, b) => a - b);
    for (let at = 0; at < xs.length; at += 2) {
      const right = Math.min(xs[at + 1], grid.width);
      for (let x = Math.max(Math.ceil(xs[at]), 0); x < right; x++) visit(y * grid.width + x);
    }
  });
}

function sweepTrack(
  path: readonly number[],
  reach: number,
  grid: Size,
  visit: (cell: number) => void,
): void {
  for (let end = 0; end < path.length; end += 2) {
    const start = Math.max(end - 2, 0);
    const [x0, y0, x1, y1] = [path[start], path[start + 1], path[end], path[end + 1]];
    const [dx, dy] = [x1 - x0, y1 - y0];
    const left = Math.max(Math.ceil(Math.min(x0, x1) - reach), 0);
    const right = Math.min(Math.max(x0, x1) + reach, grid.width - 1);
    const bottom = Math.min(Math.max(y0, y1) + reach, grid.height - 1);
    for (let y = Math.max(Math.ceil(Math.min(y0, y1) - reach), 0); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0;
        const t = Math.min(Math.max(along, 0), 1);
        const distance = (x - x0 - t * dx) ** 2 + (y - y0 - t * dy) ** 2;
        if (distance <= reach * reach) visit(y * grid.width + x);
      }
    }
  }
}

/**
 * Paints strokes into the mask of one photo. What was drawn lies over what spread, so no stroke
 * changes the pixels of another unless it passes over them.
 */
export function paintStrokes(
  mask: PixelLabels,
  strokes: readonly MaskStroke[],
  view: MaskStroke["view"],
  photo: Size,
): void {
  for (const { filled, label } of strokes) if (filled?.[view]) paintArea(mask, filled[view], label);
  for (const stroke of strokes) {
    if (stroke.view === view)
      sweepStroke(stroke, photo, mask, (cell) => (mask.labels[cell] = stroke.label));
  }
}
