import { DescriptorKernel, type NearestDescriptors } from "../kernels/descriptor-kernel.ts";
import { distanceRatio, type Descriptors, type Keypoints } from "./features.ts";
import { toMatches, type Matches, type Pairing } from "./matches.ts";
import type { MatchSettings } from "./settings.ts";

/** One for the thread: a new one for each pair would hold its memory until it was collected. */
let threadKernel: DescriptorKernel | undefined;

/** Each first keypoint with its nearest second one, if they pass the settings' tests. Best first. */
export function matchFeatures(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
): Matches {
  return toMatches(first, second, pairKeypoints(first, second, settings));
}

export function pairKeypoints(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
): Pairing[] {
  const pairings: Pairing[] = [];
  // The ratio test needs a runner-up.
  if (first.count > 0 && second.count > 1) {
    const { forward, runnerUp, backward } = nearestDescriptors(first, second);
    forward.nearest.forEach((to, from) => {
      const score = distanceRatio(first, forward.squaredDistances[from], runnerUp[from]);
      const isMutual = backward.nearest[to] === from;
      if (score < settings.ratio && (isMutual || !settings.mutual)) {
        pairings.push({ from, to, score });
      }
    });
  }
  return pairings;
}

export function nearestDescriptors(first: Descriptors, second: Descriptors): NearestDescriptors {
  const length = first.descriptorLength;
  if (second.descriptorLength !== length) {
    throw new RangeError(`Expected descriptors of ${length} bytes, got ${second.descriptorLength}`);
  }
  threadKernel ??= new DescriptorKernel();
  return threadKernel.search(first.descriptors, second.descriptors, length);
}
