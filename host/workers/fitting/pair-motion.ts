import type { PairDocument } from "../../../core/project/document.ts";
import { mayHaveMotion } from "../../../core/motion/calibration.ts";
import type { SceneMotion } from "../../../core/motion/scene.ts";
import type { RunTask } from "../tasks.ts";

/** Null if there can be none. The geometry is then not even loaded. */
export async function motionOfPair(
  run: RunTask,
  document: PairDocument,
): Promise<SceneMotion | null> {
  return mayHaveMotion(document) && document.structures.length > 0 ? run("motion", document) : null;
}
