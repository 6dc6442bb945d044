import type { PairDocument } from "../../core/document/document.ts";
import { mayHaveMotion } from "../../core/motion/calibration.ts";
import type { SceneMotion } from "../../core/motion/scene.ts";

/** Null if there can be none. The geometry is then not even loaded. */
export async function motionOfPair(document: PairDocument): Promise<SceneMotion | null> {
  if (!mayHaveMotion(document) || document.structures.length === 0) return null;
  return (await import("../../core/motion/recover-motion.ts")).recoverMotion(document);
}
