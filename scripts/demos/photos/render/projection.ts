import { cofactors, divided, transpose } from "../../../../core/geometry/matrix3.ts";
import type { Size } from "../../../../core/image.ts";
import type { Scene, Vector } from "../scene.ts";
import type { Facet } from "./facets.ts";
import { cross, dot, place, step, turned, unit } from "./space.ts";

/** A facet as one camera sees it. */
export interface SeenFacet {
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
  /** Pixels for each metre at the facet's middle, if it were seen head on. */
  readonly magnification: number;
}

/** The facets that face the camera of one of the two photos. */
export function projectFacets(
  facets: readonly Facet[],
  scene: Scene,
  view: 0 | 1,
  size: Size,
): SeenFacet[] {
  const { eye, target } = scene.viewpoints[view];
  const focalLength = scene.viewpoints[view].focalLength * size.width;
  const ahead = unit(step(target, -1, eye));
  const right = unit(cross(ahead, [0, 1, 0]));
  const camera = [
    step(step([0, 0, 0], focalLength, right), (size.width - 1) / 2, ahead),
    step(step([0, 0, 0], focalLength, cross(ahead, right)), (size.height - 1) / 2, ahead),
    ahead,
  ];
  return facets.flatMap((facet) => {
    const pose = facet.surface.solid.poses[view];
    const origin = place(facet.origin, pose);
    const [across, down] = [facet.across, facet.down].map((axis) => turned(axis, pose.turn));
    const normal = cross(down, across);
    const fromEye = step(origin, -1, eye);
    if (dot(normal, fromEye) >= 0) return [];

    const toPhoto = Float64Array.from(
      camera.flatMap((row) => [dot(row, across), dot(row, down), dot(row, fromEye)]),
    );
    const toTexture = invert(toPhoto);
    const [s, t] = middleOf(facet);
    const magnification = focalLength / Math.hypot(...step(step(fromEye, s, across), t, down));
    const edges = edgesInPhoto(facet, toTexture);
    return [{ facet, origin, across, down, normal, toPhoto, toTexture, edges, magnification }];
  });
}

/** One over the depth of the facet's plane at a pixel. */
export function nearness({ toTexture }: SeenFacet, x: number, y: number): number {
  return toTexture[6] * x + toTexture[7] * y + toTexture[8];
}

function invert(matrix: Float64Array): Float64Array {
  const minors = cofactors(matrix);
  const determinant = matrix[0] * minors[0] + matrix[1] * minors[1] + matrix[2] * minors[2];
  return divided(transpose(minors), determinant);
}

function middleOf({ corners }: Facet): number[] {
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
