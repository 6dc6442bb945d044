import { fundamental } from "../geometry/fundamental.ts";
import { keyFrames } from "../geometry/track-space.ts";
import { fitByHf } from "./default/fit-by-hf.ts";
import type { MethodInput, MethodOutput } from "./method.ts";

/**
 * An affine subspace ignores perspective, so it splits the near and far parts of one body. An F
 * does not. So an F between two key frames counts the motions, and subspaces over all frames label
 * the tracks.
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
