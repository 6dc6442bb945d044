/** The intrinsics that are known before any estimation. */
import type { View } from "../geometry/views.ts";
import type { PointSet } from "../points.ts";
import type { Camera, Cameras } from "./camera.ts";
import type { Calibration, Scene, SceneMotion } from "./scene.ts";

type Frame = Pick<Camera, "centre" | "radius" | "readoutAxis">;

/** Whether the scene is one of two views, which is what all of camera geometry needs. */
export function hasTwoCameras({ points }: Pick<Scene, "points">): boolean {
  return points.dimension === 4;
}

/** Whether there may be any motion to give: a focal length is known, or could be estimated. */
export function mayHaveMotion(scene: Scene): boolean {
  return hasTwoCameras(scene) && (scene.focal !== null || centreSourceOf(scene) !== "matches");
}

/** The result without a camera. `missing` says why. */
export function withoutCamera(
  missing = "The focal length is not known, and it cannot be estimated without the photos.",
): SceneMotion {
  const none = { calibration: null, adjusted: null, background: null };
  return { ...none, motions: [], withheld: [], planeAngles: [], missing, caveats: [] };
}

/** A focal length given by the user takes precedence over EXIF. */
export function statedCalibration(scene: Scene): Calibration | null {
  const [first, second] = scene.photos.map((photo) => photo?.focal);
  const focal = scene.focal ?? (first && second ? ([first, second] as const) : null);
  if (!focal) return null;
  const source = scene.focal ? "given" : "exif";
  return { cameras: camerasOf(scene, focal), source, centreSource: centreSourceOf(scene) };
}

export function centreSourceOf({ principalPoints, photos }: Scene): Calibration["centreSource"] {
  return principalPoints ? "given" : photos.includes(null) ? "matches" : "photo";
}

export function camerasOf(scene: Scene, focal: readonly [number, number]): Cameras {
  const cameraOf = (view: View): Camera => ({
    focal: focal[view],
    pixelAspect: scene.photos[view]?.pixelAspect ?? 1,
    ...frameOf(scene, view),
    projection: "pinhole",
    distortion: 0,
    quartic: 0,
    shutter: [0, 0, 0],
  });
  return [cameraOf(0), cameraOf(1)];
}

function frameOf({ photos, points, principalPoints }: Scene, view: View): Frame {
  const photo = photos[view];
  const frame: Frame = photo
    ? {
        centre: [(photo.width - 1) / 2, (photo.height - 1) / 2],
        radius: Math.hypot(photo.width, photo.height) / 2,
        readoutAxis: photo.width < photo.height ? 0 : 1,
      }
    : extentOf(points);
  return { ...frame, centre: principalPoints?.[view] ?? frame.centre };
}

/** The bounding box of both views' points together, which fills the frame better than either. */
function extentOf({ coordinates }: PointSet): Frame {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start]);
  coordinates.forEach((value, at) => {
    low[at % 2] = Math.min(low[at % 2], value);
    high[at % 2] = Math.max(high[at % 2], value);
  });
  if (coordinates.length === 0) return { centre: [0, 0], radius: 1, readoutAxis: 1 };
  return {
    centre: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2],
    radius: Math.hypot(high[0] - low[0], high[1] - low[1]) / 2 || 1,
    readoutAxis: high[0] - low[0] < high[1] - low[1] ? 0 : 1,
  };
}
