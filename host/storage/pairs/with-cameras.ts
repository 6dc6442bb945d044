import { type CameraFacts, setCameras } from "../../../core/project/camera-edits.ts";
import { hasTwoCameras } from "../../../core/motion/calibration.ts";
import type { LoadedPair } from "./pair.ts";

/** The pair with what the command line says of its cameras. */
export function withCameras(pair: LoadedPair, facts: CameraFacts | undefined): LoadedPair {
  if (!facts) return pair;
  if (hasTwoCameras(pair.document)) return { ...pair, document: setCameras(pair.document, facts) };
  const unused = `${pair.title} does not hold matches of two views, so its cameras are not worked out.`;
  return { ...pair, warnings: [...pair.warnings, unused] };
}
