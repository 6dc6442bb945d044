import type { FittedModel } from "../geometry/fitted-model.ts";
import { UNPINNED, type FitResult, type FittedStructure } from "../hf/result.ts";
import { OUTLIER, type PairDocument, type Structure } from "./document.ts";
import { labelSizes, rowsLabelled } from "./rows.ts";

/** The labels that a fit must keep. */
export function pinnedLabels({ labels, locked }: PairDocument): Int32Array {
  return labels.map((label, row) => (locked[row] ? label : UNPINNED));
}

/**
 * The document with the labels of a fit. Locked labels stay, names and colours follow their
 * structures to their new numbers, and labels that came from a file become the reference.
 */
export function applyFit(document: PairDocument, result: FitResult): PairDocument {
  const { locked } = document;
  const labels = result.labels.map((label, row) => (locked[row] ? document.labels[row] : label));
  const forebears = findForebears(document, labels);

  const inUse = [...new Set(labels)].filter((label) => label !== OUTLIER).sort((a, b) => a - b);
  const structures = inUse.map((label): Structure => {
    const found = result.structures.find((structure) => structure.label === label);
    return {
      label,
      name: forebears.get(label)?.name ?? null,
      colour: forebears.get(label)?.colour ?? null,
      fitted: found ? modelOf(found) : null,
    };
  });

  return {
    ...document,
    model: result.model,
    ...(result.modelReason !== undefined && { autoModel: { reason: result.modelReason } }),
    labels,
    doubt: result.doubt.map((doubt, row) => (locked[row] ? 0 : doubt)),
    reference: referenceFor(document),
    structures,
    labelSource: "fit",
    fitSettings: result.settings,
    status: "fitted",
  };
}

function modelOf(structure: FittedStructure): FittedModel {
  const { parameters, scale, degeneracy, degeneracyCause, simplestMotion } = structure;
  return {
    parameters,
    scale,
    degeneracy,
    ...(degeneracyCause && { degeneracyCause }),
    ...(simplestMotion && { simplestMotion }),
  };
}

/**
 * For each new label, the named or recoloured structure that it carries on: the one whose locked
 * rows it holds, or else the one with which it shares most rows.
 */
function findForebears(document: PairDocument, labels: Int32Array): Map<number, Structure> {
  const claims = document.structures
    .filter(({ name, colour }) => name !== null || colour !== null)
    .flatMap((structure) => {
      const rows = rowsLabelled(document.labels, structure.label);
      if (rows.some((row) => document.locked[row])) {
        return [{ structure, heir: structure.label, strength: Number.MAX_SAFE_INTEGER }];
      }
      return [...labelSizes(rows.map((row) => labels[row]))]
        .filter(([heir]) => heir !== OUTLIER)
        .map(([heir, shared]) => ({ structure, heir, strength: shared }));
    })
    .sort((a, b) => b.strength - a.strength);

  const forebears = new Map<number, Structure>();
  const placed = new Set<Structure>();
  for (const { structure, heir } of claims) {
    if (forebears.has(heir) || placed.has(structure)) continue;
    forebears.set(heir, structure);
    placed.add(structure);
  }
  return forebears;
}

/** The labels that a fit of this document is compared with: its reference, or else its file's own. */
export function referenceFor({ reference, labelSource, labels }: PairDocument): Int32Array | null {
  return reference ?? (labelSource === "file" ? labels : null);
}
