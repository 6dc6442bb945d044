/** Models, poses and review state, as arrays for a MAT or NPZ file. */
import { transpose } from "../../geometry/matrix3.ts";
import type { PairDocument } from "../../project/document.ts";
import { fittedStructures, PARAMETER_NAMES } from "../exported-models.ts";
import type { ExportedMotion } from "../exported-motion.ts";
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

const UNKNOWN = [NaN, NaN, NaN];

/** The cameras and poses, stacked as the models are, in the order of `motion_labels`. */
export function motionArrays(
  found: ExportedMotion | null,
  { isColumnMajor }: { isColumnMajor: boolean },
): OutputArray[] {
  if (!found) return [];
  const stack = (name: string, each: number[], items: (readonly number[])[]): OutputArray => ({
    name,
    shape: isColumnMajor
      ? [...(each.length > 0 ? each : [1]), items.length]
      : [items.length, ...each],
    values: new Float64Array(
      items.flatMap((it) => (isColumnMajor && each.length === 2 ? transpose(it) : it)),
    ),
  });
  const word = (name: string, values: string): OutputArray => ({
    name,
    shape: isColumnMajor ? [1, values.length] : [values.length],
    values,
  });
  const motions = found.motions.map(({ motion }) => motion);
  const normals = motions.flatMap(({ normal }) =>
    normal === undefined ? [] : [normal ?? UNKNOWN],
  );
  const labels = stack(
    "motion_labels",
    [],
    found.motions.map(({ label }) => [label]),
  );
  return [
    stack("K", [3, 3], [...found.matrices]),
    word("focal_source", found.source),
    word("projection", found.lens.projection),
    stack("distortion", [], [[found.lens.distortion]]),
    stack("quartic", [], [[found.lens.quartic]]),
    { ...labels, values: new Int32Array(found.motions.map(({ label }) => label)) },
    stack(
      "R",
      [3, 3],
      motions.map(({ rotation }) => rotation),
    ),
    stack(
      "t",
      [3],
      motions.map(({ direction }) => direction ?? UNKNOWN),
    ),
    ...(normals.length > 0 ? [stack("normals", [3], normals)] : []),
    stack(
      "motion_uncertainty",
      [],
      motions.map(({ uncertainty }) => [uncertainty]),
    ),
    stack(
      "motion_ambiguous",
      [],
      motions.map(({ alternative }) => [alternative ? 1 : 0]),
    ),
  ];
}
