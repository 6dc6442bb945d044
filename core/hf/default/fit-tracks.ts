import { fundamental } from "../../geometry/fundamental.ts";
import { keyFrames } from "../../geometry/track-space.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { fitByHf } from "./fit-by-hf.ts";

/**
 * A subspace is blind to perspective, so it fits the near and far parts of one body better apart.
 * An F is not. So two frames say how many bodies there are, and all frames say which tracks are whose.
 */
export function fitTracks(input: MethodInput): MethodOutput {
  const { points, settings } = input;
  if (settings.count !== null || points.count <= fundamental.sampleSize) return fitByHf(input);
  input.onProgress({ stage: "Counting the motions", fraction: 0 });
  const { structures } = fitByHf({
    ...input,
    points: keyFrames(points),
    model: fundamental,
    locks: null,
    onProgress: () => undefined,
  });
  return fitByHf(input, structures.length || null);
}
