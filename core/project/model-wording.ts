/** A structure's motion and its flag in plain words, for the window and the terminal alike. */
import type { DegeneracyCause, FittedModel, MotionKind } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { Structure } from "./document.ts";

/** Of the picture, since the matches cannot tell whether the object moved or the camera did. */
export const MOTION_WORDS: Readonly<Record<MotionKind, string>> = {
  still: "stands still",
  shift: "shifts",
  similarity: "shifts, rotates or zooms",
  affine: "moves as a distant plane",
  homography: "moves as a plane, or the camera rotated",
  "affine-fundamental": "moves in 3D, with little perspective",
  fundamental: "moves in 3D",
};

const CAUSE_WORDS: Readonly<Record<DegeneracyCause, (rows: string) => string>> = {
  still: (rows) => `its ${rows} stand still`,
  "plane-or-turn": (rows) => `its ${rows} lie on one plane or far away, or the camera only rotated`,
  "one-spot": (rows) => `its ${rows} lie in one spot`,
  "one-line": (rows) => `its ${rows} lie on one straight line`,
  "line-and-spot": (rows) => `its ${rows} lie on one straight line, but for one spot`,
  "flat-tracks": (rows) => `its ${rows} are those of a body that is flat or only slides`,
};

const ROWS: Readonly<Record<ModelName, string>> = {
  homography: "matches",
  fundamental: "matches",
  line: "points",
  circle: "points",
  motion: "tracks",
};

export const NOT_RIGID = "It is not rigid, so no single pose describes how it moved.";

/** Such as "shifts" or "not rigid". Undefined but for a fundamental matrix. */
export function motionWords({ rigid, fitted }: Structure): string | undefined {
  if (rigid === false) return "not rigid";
  return fitted?.simplestMotion && MOTION_WORDS[fitted.simplestMotion.kind];
}

/**
 * Whether to warn that its model is not determined. No F describes what bends. Where things move
 * before a marked background, little parallax is the rule for both, and no sign of a wrong model.
 */
export function warnsOfDegeneracy(structure: Structure, all: readonly Structure[]): boolean {
  const { fitted, rigid } = structure;
  if (!fitted?.degeneracy || rigid === false) return false;
  return all.length === 1 || !all.some((it) => it.background);
}

/** Such as "its matches stand still". Null if the model is determined. */
export function whyUndetermined(model: ModelName, fitted: FittedModel | null): string | null {
  if (!fitted?.degeneracy) return null;
  return CAUSE_WORDS[fitted.degeneracyCause ?? "plane-or-turn"](ROWS[model]);
}
