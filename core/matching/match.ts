import { DescriptorKernel, type NearestDescriptors } from "../kernels/descriptor-kernel.ts";
import { type Descriptors, distanceRatio, type Keypoints } from "./features.ts";
import { type KeypointMatch, type Matches, toMatches } from "./matches.ts";
import type { MatchSettings } from "./settings.ts";

/** One per thread: a kernel for each pair would hold its memory until garbage collection. */
let threadKernel: DescriptorKernel | undefined;

/** Nearest-neighbour matches that pass the ratio test and any cross-check, best first. */
export function matchFeatures(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
): Matches {
  return toMatches(first, second, matchKeypoints(first, second, settings));
}

export function matchKeypoints(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
): KeypointMatch[] {
  const keypointMatches: KeypointMatch[] = [];
  // The ratio test needs a second-nearest neighbour.
  if (first.count > 0 && second.count > 1) {
    const { forward, runnerUp, backward } = nearestDescriptors(first, second);
    forward.nearest.forEach((to, from) => {
      const score = distanceRatio(first, forward.squaredDistances[from], runnerUp[from]);
      const isMutual = backward.nearest[to] === from;
      if (score < settings.ratio && (isMutual || !settings.mutual)) {
        keypointMatches.push({ from, to, score });
      }
    });
  }
  return keypointMatches;
}

export function nearestDescriptors(first: Descriptors, second: Descriptors): NearestDescriptors {
  const length = first.descriptorLength;
  if (second.descriptorLength !== length) {
    throw new RangeError(`Expected descriptors of ${length} bytes, got ${second.descriptorLength}`);
  }
  threadKernel ??= new DescriptorKernel();
  return threadKernel.search(first.descriptors, second.descriptors, length);
}
