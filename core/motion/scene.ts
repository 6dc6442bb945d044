/**
 * The input and the result of motion recovery. This file and `calibration.ts` load none of the
 * solvers.
 */
import { type PointSet, selectRows } from "../points.ts";
import type { PairDocument, PhotoReference, Structure } from "../project/document.ts";
import { sampleLabelled } from "../project/rows.ts";
import type { Cameras } from "./camera.ts";
import type { Vector } from "../geometry/rotation.ts";

/** What is known of the cameras before any match is seen. */
export interface CameraFacts extends Pick<PairDocument, "focal" | "principalPoints"> {
  readonly photos: readonly [PhotoFacts | null, PhotoFacts | null];
}

type PhotoFacts = Pick<PhotoReference, "width" | "height" | "focal" | "pixelAspect">;

export interface Scene extends CameraFacts, Pick<PairDocument, "model" | "points" | "labels"> {
  readonly structures: readonly Pick<
    Structure,
    "label" | "fitted" | "background" | "rigid" | "kindLocked"
  >[];
}

/** Without the photos' names and paths, which no result depends on. */
export function cameraFactsOf({ photos, focal, principalPoints }: CameraFacts): CameraFacts {
  const factsOf = (photo: PhotoFacts | null): PhotoFacts | null =>
    photo && {
      width: photo.width,
      height: photo.height,
      ...(photo.focal !== undefined && { focal: photo.focal }),
      ...(photo.pixelAspect !== undefined && { pixelAspect: photo.pixelAspect }),
    };
  return { photos: [factsOf(photos[0]), factsOf(photos[1])], focal, principalPoints };
}

export interface Calibration {
  readonly cameras: Cameras;
  readonly source: "given" | "exif" | "estimated";
  /** Where the principal points come from. `matches` is the middle of their extent. */
  readonly centreSource: "given" | "photo" | "matches";
  /** For an estimate: its relative standard deviation. */
  readonly uncertainty?: number;
  /** What the matches showed to be otherwise than stated or assumed, as a sentence. */
  readonly correction?: string;
}

/** X₂ = R X₁ + t, where x points right, y down and z ahead. */
export interface PoseSolution {
  /** R, by rows. */
  readonly rotation: readonly number[];
  /** t at unit length. Null without parallax, as under pure rotation. */
  readonly direction: Vector | null;
  /**
   * A plane's unit normal in the first camera's frame, facing that camera. Null if undetermined.
   */
  readonly normal?: Vector | null;
}

export interface Motion extends PoseSolution {
  /** The angle of the rotation. */
  readonly degrees: number;
  /** Degrees. In 9 cases of 10, neither the rotation nor the direction is farther off. */
  readonly uncertainty: number;
  readonly words: string;
  /** A second solution that fits the matches equally well. */
  readonly alternative?: PoseSolution & { readonly words: string };
  /** For a plane: the labels of the other planes that share this motion, and so its scale. */
  readonly sharedWith?: readonly number[];
}

export interface PlaneAngle {
  readonly labels: readonly [number, number];
  /** Between the normals: 0 for parallel planes. */
  readonly degrees: number;
}

export interface SceneMotion {
  /** Null if the matches determine no camera, and none is stated or they contradict it. */
  readonly calibration: Calibration | null;
  /** The refined intrinsics, for which the poses are valid. */
  readonly adjusted: Cameras | null;
  /**
   * The label against which the camera moved: the still scene's, or the first of its planes, or else
   * the largest rigid object's. Null if no structure can be told to be it.
   */
  readonly background: number | null;
  readonly motions: readonly { readonly label: number; readonly motion: Motion }[];
  /** The structures whose matches support no motion, each with why, as a sentence. */
  readonly withheld: readonly { readonly label: number; readonly reason: string }[];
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

/** Why a structure has no motion, if the reason is its matches or the camera. */
export function whyNoMotion(
  found: Pick<SceneMotion, "withheld"> | null,
  label: number,
): string | undefined {
  return found?.withheld.find((each) => each.label === label)?.reason;
}

/** A pose is refined on at most this many matches. */
export const FINAL_ROWS = 1500;

/** A uniform sample of a structure's rows, if they are many. */
export function rowsForPose(labels: Int32Array, label: number): Int32Array {
  return sampleLabelled(labels, label, FINAL_ROWS);
}

/**
 * Keeps only the rows that decide the motion, so that the scene is small enough to send after every
 * edit.
 */
export function thinScene(scene: Scene): Scene {
  const { model, points, labels, structures, photos, focal, principalPoints } = scene;
  const inliers = structures.flatMap(({ label }) => [...rowsForPose(labels, label)]);
  const rows = [...inliers, ...extremeRows(points)];
  return {
    model,
    structures,
    photos,
    focal,
    principalPoints,
    points: selectRows(points, rows),
    labels: Int32Array.from(rows, (row, at) => (at < inliers.length ? labels[row] : 0)),
  };
}

/** Without photos, the bounding box of these rows stands in for the image frame. */
function extremeRows({ count, coordinates }: PointSet): number[] {
  if (count === 0) return [];
  return [0, 1, 2, 3].flatMap((axis) => {
    let [low, high] = [0, 0];
    for (let row = 1; row < count; row++) {
      if (coordinates[4 * row + axis] < coordinates[4 * low + axis]) low = row;
      if (coordinates[4 * row + axis] > coordinates[4 * high + axis]) high = row;
    }
    return [low, high];
  });
}
