import { DescriptorKernel, type NearestDescriptors } from "../kernels/descriptor-kernel.ts";
import { type Descriptors, distanceRatio, type Keypoints } from "./features.ts";
import { type KeypointMatch, type Matches, toMatches } from "./matches.ts";
import type { MatchSettings } from "./settings.ts";

/** One per thread: a kernel for each pair would hold its memory until garbage collection. */
let threadKernel: DescriptorKernel | undefined;

/** Nearest-neighbour matches that pass the ratio test and any cross-check, best first. `nearest` spares the search. */
export function matchFeatures(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
  nearest?: NearestDescriptors,
): Matches {
  return toMatches(first, second, matchKeypoints(first, second, settings, nearest));
}

export function matchKeypoints(
  first: Keypoints,
  second: Keypoints,
  settings: MatchSettings,
  nearest?: NearestDescriptors,
): KeypointMatch[] {
  const keypointMatches: KeypointMatch[] = [];
  // The ratio test needs a second-nearest neighbour.
  if (first.count > 0 && second.count > 1) {
    const { forward, runnerUp, backward } = nearest ?? nearestDescriptors(first, second);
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

/** `nearestDescriptors`, with the two halves of the first set searched apart, as on two threads. */
export async function nearestInHalves(
  { descriptors, descriptorLength }: Descriptors,
  search: (half: Descriptors) => Promise<NearestDescriptors>,
): Promise<NearestDescriptors> {
  const middle = Math.ceil(descriptors.length / descriptorLength / 2);
  const halves = [
    descriptors.slice(0, middle * descriptorLength),
    descriptors.slice(middle * descriptorLength),
  ];
  const [one, two] = await Promise.all(
    halves.map((half) => search({ descriptors: half, descriptorLength })),
  );
  const joined = (first: Int32Array, second: Int32Array): Int32Array =>
    Int32Array.from([...first, ...second]);
  const { backward } = one;
  two.backward.squaredDistances.forEach((distance, to) => {
    if (distance >= backward.squaredDistances[to]) return;
    backward.squaredDistances[to] = distance;
    backward.nearest[to] = middle + two.backward.nearest[to];
  });
  return {
    forward: {
      nearest: joined(one.forward.nearest, two.forward.nearest),
      squaredDistances: joined(one.forward.squaredDistances, two.forward.squaredDistances),
    },
    runnerUp: joined(one.runnerUp, two.runnerUp),
    backward,
  };
}
