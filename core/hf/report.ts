/** Converts a method's output and its trace to the rows, units and label numbers of the input. */
import { describeModel } from "../geometry/describe-model.ts";
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { Model } from "../geometry/model.ts";
import { MODELS } from "../geometry/models.ts";
import { invertMap, residualFactor } from "../geometry/normalisation.ts";
import { selectRows, type PointSet } from "../points.ts";
import type { CanonicalPoints } from "./canonical-points.ts";
import { doubtOfOutput } from "./default/doubt.ts";
import { lockedLabels, type Locks } from "./locks.ts";
import { rowsByLabel, sizesOf } from "./members.ts";
import type { MethodInput, MethodOutput, MethodStructure } from "./method.ts";
import type { FitResult, FittedStructure } from "./result.ts";
import type { FitTrace, TracedHyperedge } from "./trace.ts";

interface Source {
  readonly points: PointSet;
  readonly canonical: CanonicalPoints;
  readonly locks: Locks | undefined;
}

/** A method's output in the rows and units of the input, with structures numbered for the user. */
export function reportResult(source: Source, input: MethodInput, output: MethodOutput): FitResult {
  const { canonical, locks } = source;
  const found = canonical.rowOfInput.map((row) => output.labels[row]);
  const numbers = numberStructures(output.structures, found, locks);
  const labels = found.map((label) => numbers[label]);
  const doubts = output.doubt ?? doubtOfOutput(input, output);
  const doubt = new Float64Array(labels.length).map((_, row) => doubts[canonical.rowOfInput[row]]);
  locks?.labels.forEach((label, row) => {
    if (!locks.locked[row]) return;
    labels[row] = label;
    doubt[row] = 0;
  });

  // Without repeats and in the canonical order, so that no kind or flag depends on the input's.
  const distinct = rowsByLabel(canonical.inputOfRow.map((row) => labels[row]));
  const structures = [...rowsByLabel(labels)].flatMap(([label, rows]): FittedStructure[] => {
    const parts = output.structures.filter((_, index) => numbers[index + 1] === label);
    // Locks may have merged several of the method's structures, or left one too few rows for a model.
    const hasModel =
      parts.length === 1 &&
      (parts[0].lockedLabel === undefined || rows.length > input.model.sampleSize);
    const distinctRows = distinct.get(label)?.map((row) => canonical.inputOfRow[row]) ?? rows;
    const fitted = hasModel
      ? inPixels(source, input, parts[0], distinctRows)
      : fitModel(input.model.name, source.points, rows);
    return fitted ? [{ label, size: rows.length, ...fitted }] : [];
  });
  structures.sort((a, b) => a.label - b.label);
  const { imposedLabels } = output;
  return {
    model: input.model.name,
    labels,
    doubt,
    structures,
    ...(imposedLabels && { imposedLabels }),
    settings: input.settings,
  };
}

/** The user's number for each of the method's labels: its locked label, or the next free one by size. */
function numberStructures(
  structures: readonly MethodStructure[],
  found: Int32Array,
  locks: Locks | undefined,
): Int32Array {
  const sizes = sizesOf(found, structures.length);
  const taken = locks ? lockedLabels(locks) : new Set();
  const numbers = new Int32Array(structures.length + 1);
  let next = 1;
  const bySize = structures.map((_, i) => i + 1).sort((a, b) => sizes[b] - sizes[a]);
  for (const label of bySize) {
    while (taken.has(next)) next++;
    numbers[label] = structures[label - 1].lockedLabel ?? next++;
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

/** A method's trace in the rows and units of the input. */
export function reportTrace(trace: FitTrace, model: Model, canonical: CanonicalPoints): FitTrace {
  const { rowOfInput, inputOfRow, points } = canonical;
  const back = invertMap(canonical.map);
  const inPixels = <T extends Omit<TracedHyperedge, "members">>(item: T): T => ({
    ...item,
    parameters: Array.from(
      MODELS[item.model ?? model.name].remap(Float64Array.from(item.parameters), back),
    ),
    scale: item.scale * residualFactor(back),
  });
  const inputRows = rowOfInput.map((_, input) => input);
  const withRepeats = (members: Int32Array): Int32Array => {
    const held = new Uint8Array(points.count);
    for (const row of members) held[row] = 1;
    return inputRows.filter((input) => held[rowOfInput[input]] === 1);
  };

  const ofInput = (values: Int32Array): Int32Array => rowOfInput.map((row) => values[row] ?? 0);

  const { parts, partCount, embedding } = trace.partition;
  const inputEmbedding = new Float64Array(rowOfInput.length * partCount);
  rowOfInput.forEach((row, input) => {
    inputEmbedding.set(
      embedding.subarray(row * partCount, (row + 1) * partCount),
      input * partCount,
    );
  });
  return {
    ...trace,
    hypotheses: trace.hypotheses.map((hypothesis) => ({
      ...inPixels(hypothesis),
      sample: hypothesis.sample.map((row) => inputOfRow[row]),
    })),
    hyperedges: trace.hyperedges.map((hyperedge) => ({
      ...inPixels(hyperedge),
      members: withRepeats(hyperedge.members),
    })),
    steps: trace.steps.map((step) => ({ ...step, labels: ofInput(step.labels) })),
    searches: trace.searches.map(({ energy, labels, fused }) => ({
      energy,
      labels: ofInput(labels),
      fused: { ...fused, labels: ofInput(fused.labels), parts: ofInput(fused.parts) },
    })),
    partition: {
      ...trace.partition,
      parts: ofInput(parts),
      embedding: inputEmbedding,
    },
  };
}
