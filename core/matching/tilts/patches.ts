/** Keypoints of views, taken back to their original, where each is a slanted patch. */
import { transfer } from "../../geometry/two-view.ts";
import { detectInGrey } from "../detect.ts";
import type { Keypoints } from "../features.ts";
import { multiplyMaps, slopeOf, turnBy, type LinearMap, type Point } from "../linear-map.ts";
import { positionOf } from "../matches.ts";
import type { MatchSettings } from "../settings.ts";
import { renderView, type Original, type View } from "./view.ts";

/** Keypoints in the pixels of a view. */
export interface ViewKeypoints extends Keypoints {
  readonly view: View;
}

export interface Patch {
  readonly centre: Point;
  /** From the keypoint's own axes, with its scale as the unit, to the original's. */
  readonly frame: LinearMap;
}

export async function detectInView(
  original: Original,
  view: View,
  settings: MatchSettings,
): Promise<ViewKeypoints> {
  const { image, blind } = renderView(original, view);
  return { ...(await detectInGrey(image, settings, blind)), view };
}

export function patchOf(keypoints: ViewKeypoints, index: number): Patch {
  const { view, scales, angles } = keypoints;
  const place = positionOf(keypoints, index);
  const frame = multiplyMaps(slopeOf(view.toOriginal, place), turnBy(angles[index], scales[index]));
  return { centre: transfer(view.toOriginal, ...place), frame };
}
