/** Projects facets into a view by homographies, and finds the visible one at each pixel. */
import { cofactors, divided, transpose } from "../../../../core/geometry/matrix3.ts";
import type { Size } from "../../../../core/image.ts";
import {
  cross,
  dot,
  toWorld,
  type Scene,
  addScaled,
  rotateY,
  unit,
  type Vector,
} from "../scene.ts";
import type { Facet } from "./facets.ts";

export interface ProjectedFacet {
  readonly facet: Facet;
  /** The facet's frame in the scene. */
  readonly origin: Vector;
  readonly across: Vector;
  readonly down: Vector;
  readonly normal: Vector;
  /** From (s, t, 1) on the texture to the pixel (x, y, 1) times its depth, and back. */
  readonly toPhoto: Float64Array;
  readonly toTexture: Float64Array;
  /** The facet covers the pixels at which a · x + b · y + c ≥ 0 for each of these. */
  readonly edges: readonly Vector[];
  /** Pixels per metre at the facet's centre, if it were fronto-parallel. */
  readonly magnification: number;
}

/** The facets that face the camera of one of the two photos. */
export function projectFacets(
  facets: readonly Facet[],
  scene: Scene,
  view: 0 | 1,
  size: Size,
): ProjectedFacet[] {
  const { eye, target } = scene.viewpoints[view];
  const focalLength = scene.viewpoints[view].focalLength * size.width;
  const ahead = unit(addScaled(target, -1, eye));
  const right = unit(cross(ahead, [0, 1, 0]));
  const camera = [
    addScaled(addScaled([0, 0, 0], focalLength, right), (size.width - 1) / 2, ahead),
    addScaled(addScaled([0, 0, 0], focalLength, cross(ahead, right)), (size.height - 1) / 2, ahead),
    ahead,
  ];
  return facets.flatMap((facet) => {
    const pose = facet.surface.solid.poses[view];
    const origin = toWorld(facet.origin, pose);
    const [across, down] = [facet.across, facet.down].map((axis) => rotateY(axis, pose.yaw));
    const normal = cross(down, across);
    const fromEye = addScaled(origin, -1, eye);
    if (dot(normal, fromEye) >= 0) return [];

    const toPhoto = Float64Array.from(
      camera.flatMap((row) => [dot(row, across), dot(row, down), dot(row, fromEye)]),
    );
    const toTexture = invert(toPhoto);
    const [s, t] = centreOf(facet);
    const magnification =
      focalLength / Math.hypot(...addScaled(addScaled(fromEye, s, across), t, down));
    const edges = edgesInPhoto(facet, toTexture);
    return [{ facet, origin, across, down, normal, toPhoto, toTexture, edges, magnification }];
  });
}

/** The inverse depth of the facet's plane at a pixel. */
function inverseDepth({ toTexture }: ProjectedFacet, x: number, y: number): number {
  return toTexture[6] * x + toTexture[7] * y + toTexture[8];
}

/** By cofactors. The rounding of ml-matrix would change the pixels of a demo. */
function invert(matrix: Float64Array): Float64Array {
  const minors = cofactors(matrix);
  const determinant = matrix[0] * minors[0] + matrix[1] * minors[1] + matrix[2] * minors[2];
  return divided(transpose(minors), determinant);
}

function centreOf({ corners }: Facet): number[] {
  const opposite = corners[corners.length >> 1];
  return corners[0].map((value, axis) => (value + opposite[axis]) / 2);
}

/** Lines map by the transpose. Points behind the camera fail the test, so nothing needs clipping. */
function edgesInPhoto({ corners }: Facet, m: Float64Array): Vector[] {
  return corners.slice(1).map((corner, i) => {
    const line = cross([...corners[i], 1], [...corner, 1]);
    const along = (column: number): number => dot(line, [m[column], m[column + 3], m[column + 6]]);
    return [along(0), along(1), along(2)];
  });
}

export const NO_FACET = -1;

/**
 * Finds the nearest facet at the points (x + shift, y) of one line, for each whole x.
 * It writes the facet's index into `nearest`, and uses `depths` as its depth buffer.
 */
export function scanLine(
  facets: readonly ProjectedFacet[],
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
    const [start, slope] = [inverseDepth(facet, shift, y), facet.toTexture[6]];
    for (let x = Math.ceil(from); x <= to; x++) {
      if (start + slope * x > depths[x]) {
        depths[x] = start + slope * x;
        nearest[x] = index;
      }
    }
  });
}

export function facetAt(
  facets: readonly ProjectedFacet[],
  x: number,
  y: number,
): ProjectedFacet | undefined {
  const nearest = new Int16Array(1);
  scanLine(facets, [x, y], nearest, new Float64Array(1));
  return facets[nearest[0]];
}
