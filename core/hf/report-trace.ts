import type { Model } from "../geometry/model.ts";
import { MODELS } from "../geometry/models.ts";
import { invertMap, residualFactor } from "../geometry/normalisation.ts";
import type { CanonicalPoints } from "./canonical-points.ts";
import type { FitTrace, TracedHyperedge } from "./trace.ts";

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
    steps: trace.steps.map((step) => ({
      ...step,
      labels: rowOfInput.map((row) => step.labels[row] ?? 0),
    })),
    partition: {
      ...trace.partition,
      parts: rowOfInput.map((row) => parts[row] ?? 0),
      embedding: inputEmbedding,
    },
  };
}
