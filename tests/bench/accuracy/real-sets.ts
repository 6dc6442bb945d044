/** How each set under `real/` is scored. Every figure is a percentage. */
import { structureLabels } from "../../../core/match-structures.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { fitModel, residualsTo } from "../../../core/geometry/fit-model.ts";
import { pointsToRows, type PointSet } from "../../../core/points.ts";
import { mean } from "./bench.ts";
import type { RealScene } from "./real-scenes.ts";

interface Found {
  labels: Int32Array;
  structures: readonly { parameters: ArrayLike<number> }[];
}

export const REAL_SETS = {
  video: { model: "fundamental", figure: "Object found", isCount: true, judge: findsObject },
  static: {
    model: "fundamental",
    figure: "One object, right F",
    isCount: true,
    judge: isOneObject,
  },
  cameras: { model: "fundamental", figure: "The same", isCount: true, judge: isOneObject },
  "one-plane": { model: "homography", figure: "Right and whole", isCount: true, judge: isOnePlane },
  driving: { model: "fundamental", figure: "Error", isCount: false, judge: error },
  tabletop: { model: "fundamental", figure: "Error", isCount: false, judge: error },
  planes: { model: "homography", figure: "Error of inliers", isCount: false, judge: inlierError },
} as const;

const OBJECT = 2;

/** Among the inliers, one label overlaps the object's matches by over a half. */
function findsObject({ labels: truth }: RealScene, { labels }: Found) {
  const count = (test) =>
    labels.filter((label, row) => label > 0 && test(label, truth![row])).length;
  const overlaps = structureLabels(labels).map(
    (one) =>
      count((label, under) => label === one && under === OBJECT) /
      count((label, under) => label === one || under === OBJECT),
  );
  return overlaps.some((overlap) => overlap > 0.5) ? 100 : 0;
}

function isOneObject({ check, diagonal }: RealScene, { structures }: Found) {
  if (structures.length !== 1) return 0;
  const distances = residualsTo("fundamental", structures[0].parameters, check!);
  return mean([...distances]) < 0.0015 * diagonal! ? 100 : 0;
}

/** A plane maps the check points, and one label holds 85% of the matches within 2 px of the true H. */
function isOnePlane({ points, check, diagonal }: RealScene, { labels, structures }: Found) {
  const errors = structures.map(({ parameters }) => mean(transferErrors(parameters, check!)));
  const truth = fitModel("homography", check!, [...Array(check!.count).keys()])!;
  const distances = transferErrors(truth.parameters, points);
  const onPlane = labels.filter((_, row) => distances[row] < 2);
  const isWhole = structureLabels(onPlane).some(
    (one) => onPlane.filter((label) => label === one).length > 0.85 * onPlane.length,
  );
  return Math.min(...errors) < 0.003 * diagonal! && isWhole ? 100 : 0;
}

export function transferErrors(h: ArrayLike<number>, points: PointSet) {
  return pointsToRows(points).map(([x, y, u, v]) => {
    const [p, q, w] = [0, 3, 6].map((i) => h[i] * x + h[i + 1] * y + h[i + 2]);
    return Math.hypot(p / w - u, q / w - v);
  });
}

function error({ labels: truth }: RealScene, { labels }: Found) {
  return compareLabels(labels, truth!).errorPercent;
}

/** The pixels say which plane a match lies on, but not whether the match is right. */
function inlierError({ labels: truth }: RealScene, { labels, structures }: Found) {
  const known = truth!.map((label, row) => (labels[row] > 0 ? label : -1));
  return structures.length > 0 ? compareLabels(labels, known).errorPercent : 100;
}
