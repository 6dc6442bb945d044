import type { MatchSettings } from "../../core/matching/settings.ts";
import type { FittedModel } from "../../core/geometry/fitted-model.ts";
import type { ModelRequest } from "../../core/geometry/model-name.ts";
import type { FitSettings } from "../../core/hf/settings.ts";
import type { ReadOptions as FormatOptions } from "../../core/formats/read-options.ts";
import type { SceneMotion } from "../../core/motion/scene.ts";
import type { PixelLabels } from "../../core/image.ts";
import type { Control } from "../../core/progress.ts";

/** A path, or a file in memory. */
export type FileInput = string | { readonly name: string; readonly bytes: Uint8Array };

export type { Control, PixelLabels };

export interface OpenOptions {
  /** In pixels, or one for each photo. It overrules EXIF. */
  readonly focal?: number | readonly [number, number];
  /** x and y, or both for each photo in turn. By default the photo's centre. */
  readonly principalPoint?: readonly number[];
  /** The path of a mask for both photos, or of one for each. White or opaque parts are left out. */
  readonly ignore?: readonly string[];
}

export interface MatchOptions extends OpenOptions, Control, Partial<MatchSettings> {}

export interface ReadOptions extends OpenOptions, FormatOptions {
  /** If they are not where the file says, or beside it. */
  readonly photos?: readonly [FileInput, FileInput];
  /** hloc's files of features, for its file of matches. */
  readonly features?: readonly FileInput[];
}

export interface FitOptions extends Control, Partial<FitSettings> {
  /** By default the pair's own, which for two photos is `homography`. */
  readonly model?: ModelRequest;
  /** Then finds more matches for all structures, guided by their models. */
  readonly findMore?: boolean;
  /** Whether a fit of objects adds matches by optical flow. By default as the pair was matched. */
  readonly flow?: boolean;
}

export interface WriteOptions extends Control {
  /** The format's name. By default the extension says it. */
  readonly to?: string;
  /** The photo whose masks to write: by default the first, or both for `coco`. */
  readonly view?: 1 | 2 | "both";
  /** The label to picture, for `aligned`, `front` and `rectified`. */
  readonly structure?: number;
  /** By default they are left out of a Hugin or COLMAP export, and kept in any other. */
  readonly outliers?: boolean;
  /** Keeps a project's history, with its earlier notes and deleted matches. */
  readonly history?: boolean;
  /** Copies the photos, with their GPS tags, beside a file that names them. */
  readonly withPhotos?: boolean;
  /** Replaces a file that Pairfit did not write, or a project with corrections. Keeps a `.bak` copy. */
  readonly overwrite?: boolean;
}

export interface WriteResult {
  /** The output first. */
  readonly paths: readonly string[];
  /** What the pair holds that the format has no place for. */
  readonly leftOut: readonly string[];
}

export interface PairStructure {
  readonly label: number;
  /** The user's, or such as "Plane 2" or "Background". */
  readonly name: string;
  /** `#rrggbb`. */
  readonly colour: string;
  readonly size: number;
  /** Null if its rows are too few to give a model. */
  readonly fitted: FittedModel | null;
  /** In a fit of objects: whether this is the still scene. */
  readonly background?: boolean;
  /** In a fit of objects: false for a thing that bends. */
  readonly rigid?: boolean;
}

export type PairMotion = Omit<SceneMotion, "adjusted">;
