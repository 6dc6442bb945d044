/** The views that stand in for all slants of a surface (Morel and Yu, SIAM J. Imaging Sci. 2009). */
import type { Size } from "../../image.ts";
import {
  affineMap,
  invertMap,
  mapStep,
  multiplyMaps,
  turnBy,
  type LinearMap,
  type Point,
} from "../linear-map.ts";
import type { View } from "./view.ts";

/** A photo squeezed by `tilt` along each of some directions, evenly spread over half a turn. */
export interface Ring {
  readonly tilt: number;
  readonly directions: number;
}

/**
 * The views of each step. SIFT bears a tilt of about 1.8 by itself, so few are needed: the first two
 * rings follow Rodríguez, Delon and Morel, "Covering the space of tilts", SIAM J. Imaging Sci. 2018.
 */
export const STEPS: readonly (readonly Ring[])[] = [
  [
    { tilt: 1, directions: 1 },
    { tilt: 2.9, directions: 8 },
  ],
  [{ tilt: 6.2, directions: 16 }],
];

export function viewsOf({ width, height }: Size, { tilt, directions }: Ring): View[] {
  const corners = [0, width - 1].flatMap((x) => [0, height - 1].map((y): Point => [x, y]));
  return Array.from({ length: directions }, (_, k) =>
    viewAround(corners, multiplyMaps([1 / tilt, 0, 0, 1], turnBy((-Math.PI * k) / directions))),
  );
}

/**
 * The view that `map` gives of these points of an original. Keypoints do not mind a turn, so it is
 * turned to hold little empty margin.
 */
export function viewAround(points: readonly Point[], map: LinearMap): View {
  const [upright, lying] = [mapStep(map, 1, 0), mapStep(map, 0, 1)].map(([x, y]) =>
    boxAround(points, multiplyMaps(turnBy(-Math.atan2(y, x)), map)),
  );
  return upright.width * upright.height <= lying.width * lying.height ? upright : lying;
}

function boxAround(points: readonly Point[], map: LinearMap): View {
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const values = points.map((point) => mapStep(map, ...point)[axis]);
    const least = Math.min(...values);
    return [least, Math.round(Math.max(...values) - least) + 1];
  });
  const back = invertMap(map);
  return { width, height, toOriginal: affineMap(back, [-left, -top], [0, 0]) };
}
