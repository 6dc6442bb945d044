import type { ModelName } from "../geometry/model-name.ts";
import { type Calibration, type Motion, motionOf, type SceneMotion } from "../motion/scene.ts";
import { pointsToRows, type PointSet } from "../points.ts";
import type { FitResult, FittedStructure } from "../hf/result.ts";
import type { FitSettings } from "../hf/settings.ts";

/** Focal lengths and principal points, in pixels, for each view. */
interface Intrinsics {
  readonly focal: number[];
  readonly principalPoints: number[][];
}

export interface CameraReport extends Intrinsics, Omit<Calibration, "cameras"> {
  /** As the matches adjusted them. The poses hold with these. */
  readonly adjusted: Intrinsics & { readonly distortion: number };
}

/** A fit as plain JSON: what the library returns and `pairfit fit --json` prints. */
export interface FitReport {
  readonly model: ModelName;
  /** Why that model, as a sentence, if `auto` was asked for. */
  readonly modelReason?: string;
  /** In the order of the input, repeats included. */
  readonly points: number[][];
  /** 0 is an outlier; structures count from 1 by falling size. */
  readonly labels: number[];
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: number[];
  /** With a focal length, each has its `motion`. */
  readonly structures: readonly (FittedStructure & { readonly motion?: Motion })[];
  readonly camera?: CameraReport;
  /** With a focal length, for planes. */
  readonly planeAngles?: SceneMotion["planeAngles"];
  /** Why there is no `camera`, if an estimate was tried. */
  readonly cameraMissing?: string;
  readonly settings: FitSettings;
  /** `fitMs` covers everything from points to labels. */
  readonly timing: { readonly matchMs: number; readonly fitMs: number };
}

export function toReport(
  points: PointSet,
  result: FitResult,
  timing: FitReport["timing"],
  found: SceneMotion | null = null,
): FitReport {
  return {
    model: result.model,
    ...(result.modelReason !== undefined && { modelReason: result.modelReason }),
    points: pointsToRows(points),
    labels: Array.from(result.labels),
    doubt: Array.from(result.doubt),
    structures: result.structures.map((structure) => {
      const motion = motionOf(found, structure.label);
      return motion ? { ...structure, motion } : structure;
    }),
    ...(found && cameraFields(found, result.model)),
    settings: result.settings,
    timing,
  };
}

function cameraFields(
  { calibration, adjusted, planeAngles, missing }: SceneMotion,
  model: ModelName,
): Pick<FitReport, "camera" | "planeAngles" | "cameraMissing"> {
  if (!calibration || !adjusted) return { cameraMissing: missing };
  const { cameras, ...origin } = calibration;
  return {
    camera: {
      ...intrinsicsOf(cameras),
      ...origin,
      adjusted: { ...intrinsicsOf(adjusted.cameras), distortion: adjusted.distortion },
    },
    ...(model === "homography" && { planeAngles }),
  };
}

function intrinsicsOf(cameras: Calibration["cameras"]): Intrinsics {
  return {
    focal: cameras.map(({ focal }) => focal),
    principalPoints: cameras.map(({ centre }) => [...centre]),
  };
}
