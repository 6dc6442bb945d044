import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { FitSettings } from "./settings.ts";

export interface FittedStructure extends FittedModel {
  readonly label: number;
  readonly size: number;
  /** In a fit of objects: this is the still scene. */
  readonly background?: true;
  /** In a fit of objects: it bends. `parameters` is still the best F of rank two. */
  readonly rigid?: false;
}

export interface FitResult {
  readonly model: ModelName;
  /** Why that model, as a sentence, if `auto` was asked for. */
  readonly modelReason?: string;
  /** 0 is an outlier. Structures count from 1 by falling size, but a locked label keeps its number. */
  readonly labels: Int32Array;
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: Float64Array;
  /** Of planes, from `fitAsRequested`: 1 for each correct match that lies on none. Its label is 0. */
  readonly offPlane?: Uint8Array;
  readonly structures: readonly FittedStructure[];
  /** If `auto` chose planes: the fit of objects that it compared them with. */
  readonly objects?: FitResult;
  /** With locks: the locked labels for which the fit by itself had found no structure. */
  readonly imposedLabels?: readonly number[];
  readonly settings: FitSettings;
}
