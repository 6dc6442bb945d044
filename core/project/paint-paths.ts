/** SVG path data for what lies over the photos, alike in the window and in exported figures. */
import type { Point } from "../geometry/views.ts";
import type { MaskStroke, PhotoArea } from "../geometry/painting.ts";

/** The border of a structure's mask in one photo, in its pixels. */
export interface MaskOutline {
  readonly label: number;
  /** Outer borders and those of holes, to be filled by the even-odd rule. */
  readonly rings: readonly (readonly Point[])[];
}

export function ringsPath(rings: MaskOutline["rings"]): string {
  return rings.map((ring) => `M${ring.join("L")}Z`).join("");
}

/** To be drawn with round caps, which make a dot of a single point. */
export function strokePath({ path }: MaskStroke): string {
  return `M${path.join(" ")}h0`;
}

/** In cells of the area's grid: a rectangle for each run, or for each row of one that wraps. */
export function areaPath({ width, runs }: PhotoArea): string {
  const parts: string[] = [];
  let cell = 0;
  runs.forEach((run, index) => {
    const end = cell + run;
    while (index % 2 === 1 && cell < end) {
      const length = Math.min(end - cell, width - (cell % width));
      parts.push(`M${cell % width} ${Math.floor(cell / width)}h${length}v1h${-length}z`);
      cell += length;
    }
    cell = end;
  });
  return parts.join("");
}
