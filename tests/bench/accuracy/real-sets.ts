/** How each set of real scenes is scored. Every figure is a percentage. */
import { fitModel, residualsTo } from "../../../core/geometry/fit-model.ts";
import { multiply, transpose } from "../../../core/geometry/matrix3.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { invertHomography } from "../../../core/geometry/two-view.ts";
import { structureLabels } from "../../../core/match-structures.ts";
import { pointsToRows, type PointSet } from "../../../core/points.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { type Bench, mean } from "./bench.ts";
import { fixed } from "./markdown.ts";
import { labelOfPixel, type Scene } from "./real-scenes.ts";
import { type Ablation, firstMask, fitScene, repeatFit } from "./scene-fits.ts";

interface Found {
  labels: Int32Array;
  structures: readonly { parameters: ArrayLike<number> }[];
}

export interface Figure {
  name: string;
  judge(scene: Scene, found: Found, ablation?: Ablation): number | Promise<number>;
  /** A `count` is 0 or 100 for a scene, and is shown as the number of scenes that pass. */
  kind: "count" | "error" | "score";
  /** It needs more of a fitter than labels and models, so OpenCV has none. */
  isOursAlone?: boolean;
}

/** Percent. A scene is steady if fewer of its labels change. */
const STEADY_CHANGE = 5;

export const ERROR: Figure = { name: "Error", kind: "error", judge: error };
const RIGHT_COUNT: Figure = { name: "Right count", kind: "count", judge: hasRightCount };

export const PIXELS_RIGHT: Figure = {
  name: "Pixels right",
  kind: "score",
  isOursAlone: true,
  async judge(scene, found) {
    const truth = Int32Array.from(scene.truth!.pixels, labelOfPixel);
    return 100 - compareLabels((await firstMask(scene, found)).pixels, truth).errorPercent;
  },
};

/** `tolerance` is a share of the diagonal. */
const oneObject = (tolerance: number): Figure => ({
  name: "One object, right F",
  kind: "count",
  judge: (scene, found) => isOneObject(scene, found, tolerance),
});

export const REAL_SETS: Record<string, { model: ModelName; figures: Figure[] }> = {
  video: {
    model: "fundamental",
    figures: [{ name: "Object found", kind: "count", judge: findsObject }],
  },
  static: { model: "fundamental", figures: [oneObject(0.0015)] },
  cameras: {
    model: "fundamental",
    figures: [oneObject(0.0015), { name: "False inliers", kind: "error", judge: falseInliers }],
  },
  // The headset's poses are good to about a pixel, in small photos.
  indoor: { model: "fundamental", figures: [oneObject(0.005)] },
  driving: { model: "fundamental", figures: [ERROR, RIGHT_COUNT] },
  tabletop: { model: "fundamental", figures: [ERROR, RIGHT_COUNT] },
  "one-plane": {
    model: "homography",
    figures: [{ name: "Right and whole", kind: "count", judge: isOnePlane }],
  },
  planes: {
    model: "homography",
    figures: [{ name: "Error of inliers", kind: "error", judge: inlierError }, PIXELS_RIGHT],
  },
  steady: {
    model: "homography",
    figures: [
      { name: "Labels changed", kind: "error", isOursAlone: true, judge: labelsChanged },
      { name: `Under ${STEADY_CHANGE}%`, kind: "count", isOursAlone: true, judge: isSteady },
    ],
  },
};

/** The real sets that `--sets` leaves. */
export const chosenSets = ({ sets }: Bench) =>
  Object.entries(REAL_SETS).filter(([set]) => sets?.includes(set) ?? true);

/** Pairfit's figure for each of the copies. */
export function scoreFits(copies: Scene[], model: ModelName, figure: Figure, ablation?: Ablation) {
  return scoreCopies(copies, figure, (scene) => fitScene(scene, model, ablation), ablation);
}

/** As the tables show them: the mean over all copies, and the scene whose own mean is the worst. */
export async function scoreCopies(
  copies: Scene[],
  { judge, kind }: Figure,
  fit: (scene: Scene) => Promise<Found>,
  ablation?: Ablation,
) {
  const byScene = new Map<string, number[]>();
  for (const copy of copies) {
    const value = await judge(copy, await fit(copy), ablation);
    byScene.set(copy.name, [...(byScene.get(copy.name) ?? []), value]);
  }
  const scenes = [...byScene].map(([name, values]) => ({ name, value: mean(values), values }));
  const [worst] = scenes.toSorted((a, b) => (kind === "error" ? -1 : 1) * (a.value - b.value));
  const overall = mean(scenes.map(({ value }) => value));
  const passed = `${worst.values.filter(Boolean).length} of ${worst.values.length}`;
  const worstValue = kind === "count" ? passed : `${fixed(worst.value, 1)}%`;
  return {
    scenes: scenes.length,
    mean: kind === "count" ? fixed((overall * scenes.length) / 100, 1) : `${fixed(overall)}%`,
    worst: kind === "count" && worst.value === 100 ? "" : `\`${worst.name}\`: ${worstValue}`,
  };
}

const diagonalOf = ({ photos }: Scene) => Math.hypot(photos![1].width, photos![1].height);

const OBJECT = 2;

/** Among the inliers, one label overlaps the object's matches by over a half. */
function findsObject({ labels: truth }: Scene, { labels }: Found) {
  const count = (test) =>
    labels.filter((label, row) => label > 0 && test(label, truth![row])).length;
  const overlaps = structureLabels(labels).map(
    (one) =>
      count((label, under) => label === one && under === OBJECT) /
      count((label, under) => label === one || under === OBJECT),
  );
  return overlaps.some((overlap) => overlap > 0.5) ? 100 : 0;
}

function isOneObject(scene: Scene, { structures }: Found, tolerance: number) {
  if (structures.length !== 1) return 0;
  const distances = residualsTo("fundamental", structures[0].parameters, scene.check!);
  return mean([...distances]) < tolerance * diagonalOf(scene) ? 100 : 0;
}

/** F = K2⁻ᵀ [t]× R K1⁻¹. */
export function surveyedF({ cameras }: Scene) {
  const { K1, K2, R, t } = cameras!;
  const cross = [0, -t[2], t[1], t[2], 0, -t[0], -t[1], t[0], 0];
  return [transpose(invertHomography(K2)), cross, R, invertHomography(K1)].reduce(multiply);
}

/** For each match, whether it lies over 0.1% of the diagonal from the surveyed F. */
export function contradictsSurvey(scene: Scene): boolean[] {
  const distances = residualsTo("fundamental", surveyedF(scene), scene.points!);
  return Array.from(distances, (distance) => distance > 0.001 * diagonalOf(scene));
}

function falseInliers(scene: Scene, { labels }: Found) {
  const inliers = contradictsSurvey(scene).filter((_, row) => labels[row] > 0);
  return inliers.length > 0 ? 100 * mean(inliers.map(Number)) : 100;
}

/** A plane maps the check points, and one label holds 85% of the matches within 2 px of the true H. */
function isOnePlane(scene: Scene, { labels, structures }: Found) {
  const { points, check } = scene;
  const errors = structures.map(({ parameters }) => mean(transferErrors(parameters, check!)));
  const truth = fitModel("homography", check!, [...Array(check!.count).keys()])!;
  const distances = transferErrors(truth.parameters, points);
  const onPlane = labels.filter((_, row) => distances[row] < 2);
  const isWhole = structureLabels(onPlane).some(
    (one) => onPlane.filter((label) => label === one).length > 0.85 * onPlane.length,
  );
  return Math.min(...errors) < 0.003 * diagonalOf(scene) && isWhole ? 100 : 0;
}

export function transferErrors(h: ArrayLike<number>, points: PointSet) {
  return pointsToRows(points).map(([x, y, u, v]) => {
    const [p, q, w] = [0, 3, 6].map((i) => h[i] * x + h[i + 1] * y + h[i + 2]);
    return Math.hypot(p / w - u, q / w - v);
  });
}

function error({ labels: truth }: Scene, { labels }: Found) {
  return compareLabels(labels, truth!).errorPercent;
}

function hasRightCount({ labels: truth }: Scene, { structures }: Found) {
  return structures.length === structureLabels(truth!).length ? 100 : 0;
}

/** The share of the planes' labels that a repeated fit changes: the worse of two repeats. */
async function labelsChanged(scene: Scene, { structures }: Found, ablation?: Ablation) {
  if (structures.length === 0) return 100;
  let worst = 0;
  for (const repeat of [1, 2]) {
    const { kept, changed } = await repeatFit(scene, "homography", repeat, ablation);
    worst = Math.max(worst, (100 * changed.length) / kept.length);
  }
  return worst;
}

async function isSteady(scene: Scene, found: Found, ablation?: Ablation) {
  return (await labelsChanged(scene, found, ablation)) < STEADY_CHANGE ? 100 : 0;
}

/** The pixels say which plane a match lies on, but not whether the match is right. */
function inlierError({ labels: truth }: Scene, { labels, structures }: Found) {
  const known = truth!.map((label, row) => (labels[row] > 0 ? label : -1));
  return structures.length > 0 ? compareLabels(labels, known).errorPercent : 100;
}
