import type { ModelName } from "../geometry/model-name.ts";
import { backgroundObject } from "../motion/background.ts";
import type { Projection } from "../motion/camera.ts";
import {
  type Calibration,
  type Motion,
  motionOf,
  type SceneMotion,
  whyNoMotion,
} from "../motion/scene.ts";
import { pointsToRows } from "../points.ts";
import type { FittedStructure } from "../hf/result.ts";
import type { PairDocument } from "../project/document.ts";
import { NOT_RIGID } from "../project/model-wording.ts";
import { labelSizes } from "../project/rows.ts";
import type { FitSettings } from "../hf/settings.ts";

/** Focal lengths and principal points, in pixels, for each view. */
interface Intrinsics {
  readonly focal: number[];
  readonly principalPoints: number[][];
}

export interface CameraReport extends Intrinsics, Omit<Calibration, "cameras"> {
  /** As the matches adjusted them. The poses hold with these. */
  readonly adjusted: Intrinsics & {
    readonly projection: Projection;
    readonly distortion: number;
    readonly quartic: number;
    /** A pixel's width over its height, in each view. `focal` is along y. */
    readonly pixelAspect: number[];
    /** Of a rolling shutter, for each view: the rotation vector for each half diagonal of the readout. */
    readonly shutter?: number[][];
  };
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
  readonly structures: readonly (Omit<FittedStructure, "background" | "rigid"> & {
    readonly name?: string;
    /** In a fit of objects: whether this is the still scene. */
    readonly background?: boolean;
    /** In a fit of objects: false for a thing that bends, which has no `motion`. */
    readonly rigid?: boolean;
    readonly motion?: Motion;
    /** In place of `motion`, where the matches do not support one: why, as a sentence. */
    readonly motionMissing?: string;
  })[];
  readonly camera?: CameraReport;
  /** With a focal length, for planes. */
  readonly planeAngles?: SceneMotion["planeAngles"];
  /** Why there is no `camera`, if the matches were asked for one. */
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
  const background = backgroundObject(document);
  return {
    model,
    ...(autoModel?.reason && { modelReason: autoModel.reason }),
    points: pointsToRows(points),
    labels: Array.from(labels),
    doubt: Array.from(doubt),
    ...(model === "homography" && { offPlane: offPlaneFlags(document) }),
    structures: document.structures.flatMap(({ label, name, fitted, rigid = true }) => {
      if (!fitted) return [];
      const motion = motionOf(found, label);
      const motionMissing = rigid ? whyNoMotion(found, label) : NOT_RIGID;
      const size = sizes.get(label) ?? 0;
      return {
        label,
        size,
        ...(name !== null && { name }),
        ...fitted,
        ...(model === "fundamental" && { background: label === background, rigid }),
        ...(motion && { motion }),
        ...(motionMissing && { motionMissing }),
      };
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
      adjusted: {
        ...intrinsicsOf(adjusted),
        projection: adjusted[0].projection,
        distortion: adjusted[0].distortion,
        quartic: adjusted[0].quartic,
        pixelAspect: adjusted.map(({ pixelAspect }) => pixelAspect),
        ...(adjusted[0].shutter.some(Boolean) && {
          shutter: adjusted.map(({ shutter }) => [...shutter]),
        }),
      },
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
