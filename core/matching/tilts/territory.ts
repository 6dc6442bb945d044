import { polygonContains, polygonHull } from "d3-polygon";
import type { Surface } from "./surface.ts";

/**
 * Tells whether a row has an end among the matches of one of these surfaces. A second surface there
 * would be the same one again, or its pattern matched one period off.
 */
export function territoryOf(surfaces: readonly Surface[]): (row: readonly number[]) => boolean {
  const hulls = surfaces.flatMap(({ support }) =>
    [0, 2].map((x) => ({ x, hull: polygonHull(support.map((row) => [row[x], row[x + 1]])) })),
  );
  return (row) => hulls.some(({ x, hull }) => hull && polygonContains(hull, [row[x], row[x + 1]]));
}
