import type { PairDocument, Structure } from "../project/document.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";

/** What exports call each model's parameters. */
export const PARAMETER_NAMES: Record<ModelName, string> = {
  homography: "H",
  fundamental: "F",
  line: "parameters",
  circle: "parameters",
  motion: "parameters",
};

/** The structures that have a model. */
export function fittedStructures({ structures }: PairDocument): (Structure & FittedModel)[] {
  return structures.flatMap((structure) =>
    structure.fitted ? [{ ...structure, ...structure.fitted }] : [],
  );
}
