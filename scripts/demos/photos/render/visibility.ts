import { nearness, type SeenFacet } from "./projection.ts";

export const NO_FACET = -1;

/**
 * Finds the nearest facet at the points (x + shift, y) of one line, for each whole x.
 * It writes the facet's index into `nearest`, and uses `depths` as its depth buffer.
 */
export function scanLine(
  facets: readonly SeenFacet[],
  [shift, y]: readonly [number, number],
  nearest: Int16Array,
  depths: Float64Array,
): void {
  nearest.fill(NO_FACET);
  depths.fill(0);
  facets.forEach((facet, index) => {
    let from = 0;
    let to = nearest.length - 1;
    for (const edge of facet.edges) {
      const offset = edge[0] * shift + edge[1] * y + edge[2];
      if (edge[0] > 0) from = Math.max(from, -offset / edge[0]);
      else if (edge[0] < 0) to = Math.min(to, -offset / edge[0]);
      else if (offset < 0) return;
    }
    const [start, slope] = [nearness(facet, shift, y), facet.toTexture[6]];
    for (let x = Math.ceil(from); x <= to; x++) {
      if (start + slope * x > depths[x]) {
        depths[x] = start + slope * x;
        nearest[x] = index;
      }
    }
  });
}

export function facetAt(facets: readonly SeenFacet[], x: number, y: number): SeenFacet | undefined {
  const nearest = new Int16Array(1);
  scanLine(facets, [x, y], nearest, new Float64Array(1));
  return facets[nearest[0]];
}
