/**
 * The slow operations that the pipeline is written over. The host runs them on its threads and the
 * window asks the host for them, so their inputs and outputs are plain data.
 */
import type { ModelRequest } from "../geometry/model-name.ts";
import type { PhotoArea } from "../geometry/painting.ts";
import type { Locks } from "../hf/locks.ts";
import type { FitResult } from "../hf/result.ts";
import type { FitSettings } from "../hf/settings.ts";
import type { MaskScene } from "../masks/mask.ts";
import type { LabelledMatches, MoreMatches } from "../matching/find-more.ts";
import type { Matches } from "../matching/matches.ts";
import type { MatchSettings } from "../matching/settings.ts";
import type { CameraFacts, Scene, SceneMotion } from "../motion/scene.ts";
import type { PointSet } from "../points.ts";
import type { Control } from "../progress.ts";

/** `Masks` is the form in which the caller needs them: outlines to draw, or labels for pixels. */
export interface Operations<Masks = unknown> {
  /** Detects keypoints in both photos and matches their descriptors. */
  match(request: MatchRequest, control: Control): Promise<PhotoMatches>;
  fit(request: FitRequest, control: Control): Promise<TimedFit>;
  /**
   * Completes a fit of objects from the pixels. Null if they show no background to go by.
   * Absent while a photo is missing: HF then fits all rows, as it does a file's.
   */
  findMovers?(request: MoverRequest, control: Control): Promise<MoverFit | null>;
  /** New matches that agree with the models of `structures`. */
  findMore(request: MatchRequest & LabelledMatches, control: Control): Promise<MoreMatches>;
  masks(request: MaskRequest, control: Control): Promise<Masks>;
  motion(scene: Scene, control: Control): Promise<SceneMotion>;
}

/** A photo as a source of matches sees it. */
export interface Frame {
  /** The SHA-256 of its file. */
  readonly photo: string;
  /** The part of it in which no match may lie. */
  readonly ignored: PhotoArea | null;
}

export interface MatchRequest {
  readonly frames: readonly [Frame, Frame];
  readonly settings: MatchSettings;
}

export interface PhotoMatches extends Matches {
  /** Whether simulated tilts gave some of them. */
  readonly tilted: boolean;
  readonly matchMs: number;
}

export interface FitRequest {
  readonly points: PointSet;
  readonly model: ModelRequest;
  readonly settings: FitSettings;
  readonly locks?: Locks;
  /** With them, the inliers of an object agree with its pose. */
  readonly cameras?: CameraFacts;
}

export interface TimedFit extends FitResult {
  /** From points to labels, on the thread that fitted. */
  readonly fitMs: number;
}

export interface MoverRequest {
  readonly frames: readonly [Frame, Frame];
  /** All of the document's rows. */
  readonly points: PointSet;
  readonly locks: Locks;
  /** The matches that the user deleted. */
  readonly deleted: PointSet;
  /** The rows that are not from the flow, and HF's result for them. */
  readonly fittedRows: Int32Array;
  readonly fit: Pick<FitResult, "labels" | "doubt" | "structures"> & {
    readonly background?: number;
    readonly detail: number;
  };
  readonly cameras: CameraFacts;
}

/** The labels and doubts are those of the document's rows, and then of the added ones. */
export interface MoverFit extends Pick<FitResult, "labels" | "doubt" | "structures"> {
  readonly added: PointSet;
}

export interface MaskRequest extends MaskScene {
  /** The SHA-256 of each photo. */
  readonly photos: readonly [string, string];
}
