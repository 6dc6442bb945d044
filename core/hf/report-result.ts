import { describeModel } from "../geometry/describe-model.ts";
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { invertMap, residualFactor } from "../geometry/normalisation.ts";
import { selectRows, type PointSet } from "../points.ts";
import type { CanonicalPoints } from "./canonical-points.ts";
import { doubtOfOutput } from "./default/doubt.ts";
import { rowsByLabel, sizesOf } from "./members.ts";
import type { MethodInput, MethodOutput, MethodStructure } from "./method.ts";
import { UNPINNED, type FitResult, type FittedStructure } from "./result.ts";

interface Source {
  readonly points: PointSet;
  readonly canonical: CanonicalPoints;
  readonly pinned: Int32Array | undefined;
}

/** A method's output in the rows and units of the input, with structures numbered for the user. */
export function reportResult(source: Source, input: MethodInput, output: MethodOutput): FitResult {
  const { canonical, pinned } = source;
  const found = canonical.rowOfInput.map((row) => output.labels[row]);
  const numbers = numberStructures(output.structures, found, pinned);
  const labels = found.map((label) => numbers[label]);
  const doubts = output.doubt ?? doubtOfOutput(input, output);
  const doubt = new Float64Array(labels.length).map((_, row) => doubts[canonical.rowOfInput[row]]);
  pinned?.forEach((label, row) => {
    if (label === UNPINNED) return;
    labels[row] = label;
    doubt[row] = 0;
  });

  // Without repeats and in the canonical order, so that no kind or flag depends on the input's.
  const distinct = rowsByLabel(canonical.inputOfRow.map((row) => labels[row]));
  const structures = [...rowsByLabel(labels)].flatMap(([label, rows]): FittedStructure[] => {
    const structure = output.structures[numbers.indexOf(label) - 1] as MethodStructure | undefined;
    const judged = distinct.get(label)?.map((row) => canonical.inputOfRow[row]) ?? rows;
    const fitted = structure
      ? inPixels(source, input, structure, judged)
      : fitModel(input.model.name, source.points, rows);
    return fitted ? [{ label, size: rows.length, ...fitted }] : [];
  });
  structures.sort((a, b) => a.label - b.label);
  return { model: input.model.name, labels, doubt, structures, settings: input.settings };
}

/** The user's number for each of the method's labels: its pin, or the next free one by size. */
function numberStructures(
  structures: readonly MethodStructure[],
  found: Int32Array,
  pinned: Int32Array | undefined,
): Int32Array {
  const sizes = sizesOf(found, structures.length);
  const taken = new Set(pinned);
  const numbers = new Int32Array(structures.length + 1);
  let next = 1;
  const bySize = structures.map((_, i) => i + 1).sort((a, b) => sizes[b] - sizes[a]);
  for (const label of bySize) {
    while (taken.has(next)) next++;
    numbers[label] = structures[label - 1].pin ?? next++;
  }
  return numbers;
}

function inPixels(
  { points, canonical }: Source,
  { model }: MethodInput,
  structure: MethodStructure,
  rows: Int32Array,
): FittedModel {
  const back = invertMap(canonical.map);
  return describeModel(model.name, selectRows(points, rows), {
    parameters: model.remap(structure.parameters, back),
    scale: structure.scale * residualFactor(back),
  });
}
