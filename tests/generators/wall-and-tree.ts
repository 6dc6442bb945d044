import { Random } from "../../core/random.ts";
import { cameraMove } from "./everyday/layout.ts";
import { matchLayout } from "./everyday/match-layout.ts";
import { board } from "./everyday/panels.ts";
import { DEGREE } from "./space.ts";

/** A wall (label 1) behind a tree (label 2), whose leaves lie at all depths and so on no plane. */
export function wallAndTree(seed: number, onWall: number, onTree: number, outlierShare = 0.3) {
  const random = new Random(seed);
  const leaves = Array.from({ length: onTree }, () =>
    board(
      [random.between(0, 1.2), random.between(-1, 0.4), random.between(3.5, 6.5)],
      [0.04, 0.04],
    ),
  );
  const things = [
    { panels: [board([0, 0, 8], [60, 40], 25 * DEGREE)], matches: onWall },
    { panels: leaves, matches: onTree },
  ];
  const layout = {
    lens: { width: 1500, height: 1000, focalLength: 1350 },
    camera: cameraMove([1, 0.2, 0], -4 * DEGREE, 2 * DEGREE),
    things: things.filter(({ matches }) => matches > 0),
    noise: 0.2,
    outlierShare,
  };
  return matchLayout(layout, random);
}
