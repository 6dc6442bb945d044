import type { ModelName } from "../geometry/model-name.ts";
import { type Calibration, type Motion, motionOf, type SceneMotion } from "../motion/scene.ts";
import { pointsToRows } from "../points.ts";
import type { FittedStructure } from "../hf/result.ts";
import type { PairDocument } from "../project/document.ts";
import { labelSizes } from "../project/rows.ts";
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
  /** 0 is an outlier; a first fit numbers structures from 1 by falling size. */
  readonly labels: number[];
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: number[];
  /** Of planes: whether each row is a correct match that lies on none of them. Its label is 0. */
  readonly offPlane?: boolean[];
  /** Those that have a model. With a focal length each has its `motion`; a `name` is the user's. */
  readonly structures: readonly (FittedStructure & {
    readonly name?: string;
    readonly motion?: Motion;
  })[];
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
  document: PairDocument,
  { matchMs, fitMs }: FitReport["timing"],
  found: SceneMotion | null = null,
): FitReport {
  const { model, autoModel, points, labels, doubt } = document;
  const sizes = labelSizes(labels);
  return {
    model,
    ...(autoModel?.reason && { modelReason: autoModel.reason }),
    points: pointsToRows(points),
    labels: Array.from(labels),
    doubt: Array.from(doubt),
    ...(model === "homography" && { offPlane: offPlaneFlags(document) }),
    structures: document.structures.flatMap(({ label, name, fitted }) => {
      if (!fitted) return [];
      const motion = motionOf(found, label);
      const size = sizes.get(label) ?? 0;
      return { label, size, ...(name !== null && { name }), ...fitted, ...(motion && { motion }) };
    }),
    ...(found && cameraFields(found, model)),
    settings: document.fitSettings,
    timing: { matchMs, fitMs },
  };
}

export function offPlaneFlags({ labels, offPlane }: PairDocument): boolean[] {
  return Array.from(labels, (_, row) => offPlane?.[row] === 1);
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
