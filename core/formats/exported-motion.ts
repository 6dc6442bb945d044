import type { PairDocument } from "../project/document.ts";
import { mayHaveMotion, statedCalibration } from "../motion/calibration.ts";
import { cameraMatrix, type Cameras } from "../motion/camera.ts";
import { recoverMotion } from "../motion/recover-motion.ts";
import { type Calibration, type SceneMotion, whyNoMotion } from "../motion/scene.ts";
import { NO_FOCAL } from "./refusals.ts";

export interface ExportedMotion extends Pick<SceneMotion, "motions"> {
  readonly source: Calibration["source"];
  /** K of each view by rows, after refinement on the matches. */
  readonly matrices: readonly number[][];
  /** K alone does not describe a fisheye, or a lens that distorts. */
  readonly lens: Pick<Cameras[0], "projection" | "distortion" | "quartic">;
}

export type CalibratedMotion = SceneMotion & {
  readonly calibration: Calibration;
  readonly adjusted: Cameras;
};

/** Several formats may be tried on one document. */
const known = new WeakMap<PairDocument, SceneMotion>();

function motionIn(document: PairDocument): SceneMotion {
  const found = known.get(document) ?? recoverMotion(document);
  known.set(document, found);
  return found;
}

/** Null if no structure has a motion. `origin` is where the format puts the first pixel's centre. */
export function exportedMotion(document: PairDocument, origin = 0): ExportedMotion | null {
  if (!mayHaveMotion(document)) return null;
  const { calibration, adjusted, motions } = motionIn(document);
  if (!calibration || !adjusted || motions.length === 0) return null;
  const matrices = adjusted.map(({ centre: [x, y], ...camera }) =>
    cameraMatrix({ ...camera, centre: [x + origin, y + origin] }),
  );
  return { source: calibration.source, matrices, lens: adjusted[0], motions };
}

/** Why a structure has no motion, if one was looked for. */
export function exportedReason(document: PairDocument, label: number): string | undefined {
  return mayHaveMotion(document) ? whyNoMotion(motionIn(document), label) : undefined;
}

/** For a format that requires a camera. Returns the reason for refusal if there is none. */
export function neededMotion(document: PairDocument): CalibratedMotion | string {
  const found = motionIn(document);
  const { calibration, adjusted, missing } = found;
  if (calibration && adjusted) return { ...found, calibration, adjusted };
  return statedCalibration(document) ? `it needs a pose. ${missing}` : NO_FOCAL;
}
