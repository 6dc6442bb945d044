/** What the user paints on the photos. */
import type { Size } from "../image.ts";

/** A stroke of the brush that corrects a mask. A later stroke covers an earlier one. */
export interface MaskStroke {
  readonly view: 0 | 1;
  /** The structure that lies under it, or 0 for none. */
  readonly label: number;
  /** Pixels. */
  readonly radius: number;
  /** x and y in turn, of one point or more. */
  readonly path: readonly number[];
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

/** Visits the cells under a stroke, on a grid that is stretched over a photo. Some come twice. */
export function sweepStroke(
  { path, radius }: Pick<MaskStroke, "path" | "radius">,
  photo: Size,
  grid: Size,
  visit: (cell: number) => void,
): void {
  const [across, down] = [grid.width / photo.width, grid.height / photo.height];
  // However thin, a stroke covers the cells that it passes through.
  const reach = Math.max(radius * across, Math.SQRT1_2);
  const at = (index: number): number => (path[index] + 0.5) * (index % 2 ? down : across) - 0.5;
  for (let end = 0; end < path.length; end += 2) {
    const start = Math.max(end - 2, 0);
    const [x0, y0, x1, y1] = [at(start), at(start + 1), at(end), at(end + 1)];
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
