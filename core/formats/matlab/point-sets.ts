/** Points as MATLAB's toolboxes keep them, turned into plain arrays. */
import { readingsOf } from "../arrays/matrix.ts";
import { takeEntries } from "../arrays/slices.ts";
import { findArray, sizeOf, type StoredArray } from "../arrays/stored-array.ts";
import { pairByName } from "../arrays/view-names.ts";
import type { Variable } from "./scopes.ts";

/** `SURFPoints`, `cornerPoints` and their kin, or structs like them, stand for their `Location`. */
export function withPointObjects(variables: readonly Variable[]): Variable[] {
  const single = variables.filter(({ kind, shape }) => kind === "struct" && sizeOf(shape) === 1);
  const paired = new Set<Variable>(pairByName(single).flatMap(({ views }) => views));
  return variables.map((variable) => {
    const fields = paired.has(variable) ? variable.elements?.()[0] : undefined;
    const location = fields && findArray(fields, "location", "plocation");
    return location ? { ...location, name: variable.name } : variable;
  });
}

/** Like `cpstruct2pairs`, leaves out the pairs of which `cpselect` only predicted an end. */
export function withoutPredicted(arrays: readonly StoredArray[]): readonly StoredArray[] {
  const pairs = findArray(arrays, "inputbasepairs");
  const [input, base] = ["input", "base"].map((it) => findArray(arrays, `is${it}predicted`));
  const rows = pairs?.shape[1] === 2 ? readingsOf(pairs, [2]).at(-1) : undefined;
  if (!pairs || !rows || input?.kind !== "number" || base?.kind !== "number") return arrays;
  const isPredicted = [input.values(), base.values()];
  const kept = Array.from({ length: rows.count }, (_, row) => row).filter((row) =>
    isPredicted.every((flags, view) => !flags[rows.coordinates[2 * row + view] - 1]),
  );
  // Under these names they are keypoints, which only the pairs can match.
  const views = ["input", "base"].flatMap((view, at) => {
    const points = findArray(arrays, `${view}points`);
    return points ? { ...points, name: `keypoints${at + 1}` } : [];
  });
  return [...views, takeEntries(pairs, kept)];
}
