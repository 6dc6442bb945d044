/** What camera geometry starts from, and what it gives. This file and `calibration.ts` are light to load. */
import type { PairDocument } from "../project/document.ts";
import type { Cameras } from "./camera.ts";
import type { Vector } from "./rotation.ts";

export type Scene = Pick<
  PairDocument,
  "model" | "points" | "labels" | "structures" | "photos" | "focal" | "principalPoints"
>;

export interface Calibration {
  readonly cameras: Cameras;
  readonly source: "given" | "exif" | "estimated";
  /** Where the principal points come from. `matches` is the middle of their extent. */
  readonly centreSource: "given" | "photo" | "matches";
  /** Of an estimate: its standard deviation, as a share. */
  readonly uncertainty?: number;
}

/** X₂ = R X₁ + t, where x points right, y down and z ahead. */
export interface Reading {
  /** R, by rows. */
  readonly rotation: readonly number[];
  /** t at unit length. Null without parallax, as when the camera only turned. */
  readonly direction: Vector | null;
  /** Of a plane: at unit length, in the first camera's frame, and facing it. Null if not determined. */
  readonly normal?: Vector | null;
}

export interface Motion extends Reading {
  /** The angle of the rotation. */
  readonly degrees: number;
  /** One standard deviation of the rotation or the direction, whichever is worse, in degrees. */
  readonly uncertainty: number;
  readonly words: string;
  /** Another reading that fits the matches as well. */
  readonly alternative?: Reading & { readonly words: string };
  /** Of a plane: the labels of the others that share this motion, and so its scale. */
  readonly sharedWith?: readonly number[];
}

export interface PlaneAngle {
  readonly labels: readonly [number, number];
  /** Between the normals: 0 for parallel planes. */
  readonly degrees: number;
}

export interface SceneMotion {
  /** Null if the focal length is neither known nor determined. */
  readonly calibration: Calibration | null;
  /** The cameras as the matches adjusted them, with which the poses hold. */
  readonly adjusted: { readonly cameras: Cameras; readonly distortion: number } | null;
  readonly motions: readonly { readonly label: number; readonly motion: Motion }[];
  readonly planeAngles: readonly PlaneAngle[];
  /** Without a calibration: why, as a sentence. */
  readonly missing?: string;
  /** Reasons to distrust the figures, as sentences. */
  readonly caveats: readonly string[];
}

export function motionOf(
  found: Pick<SceneMotion, "motions"> | null,
  label: number,
): Motion | undefined {
  return found?.motions.find((each) => each.label === label)?.motion;
}
