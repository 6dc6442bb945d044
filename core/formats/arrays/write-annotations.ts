import type { PairDocument } from "../../project/document.ts";
import { transpose } from "../../geometry/matrix3.ts";
import { fittedStructures, PARAMETER_NAMES } from "../exported-models.ts";
import { serialiseDetails } from "./details.ts";
import type { OutputArray } from "./stored-array.ts";

/**
 * The models and the state of the curation, as arrays. One structure's model is `H[k]` in NumPy and
 * `H(:, :, k)` in MATLAB, and belongs to the label at the same place in `model_labels`.
 */
export function annotationArrays(
  document: PairDocument,
  { isColumnMajor }: { isColumnMajor: boolean },
): OutputArray[] {
  const { model, locked, doubt, reference } = document;
  const list = (name: string, values: OutputArray["values"]): OutputArray => ({
    name,
    shape: isColumnMajor ? [1, values.length] : [values.length],
    values,
  });
  const arrays = [list("model", model)];
  const structures = fittedStructures(document);
  if (structures.length > 0) {
    const isMatrix = model === "homography" || model === "fundamental";
    const each = isMatrix ? [3, 3] : [structures[0].parameters.length];
    const values = structures.flatMap(({ parameters }) =>
      isMatrix && isColumnMajor ? [...transpose(parameters)] : parameters,
    );
    arrays.push(
      {
        name: PARAMETER_NAMES[model],
        shape: isColumnMajor ? [...each, structures.length] : [structures.length, ...each],
        values: new Float64Array(values),
      },
      list("model_labels", new Int32Array(structures.map(({ label }) => label))),
      list("model_scales", new Float64Array(structures.map(({ scale }) => scale))),
    );
  }
  if (locked.includes(1)) arrays.push(list("locked", locked));
  if (doubt.some((value) => value > 0)) arrays.push(list("doubt", doubt));
  if (reference) arrays.push(list("reference", reference));
  return [...arrays, list("pairfit", serialiseDetails(document))];
}
