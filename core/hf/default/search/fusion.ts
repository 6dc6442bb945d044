/**
 * Fuses the results of two searches. Their structures are the hyperedges of a small hypergraph, whose
 * partition cuts the scene where both have a border. Each part is then a problem of its own, and
 * keeps the structures of the search that solved it better.
 */
import { commonestLabel, membersOf } from "../../members.ts";
import { partitionHypergraph } from "../../spectral/partition.ts";
import { vertexSetOf } from "../../vertex-set.ts";
import { energyOf, type Objective } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import { fitStructure } from "../energy/structure.ts";
import { SAMPLE_ROWS } from "../problem.ts";
import { descend, settle } from "./descent.ts";
import { MIN_SAVING } from "./local-search.ts";

/** A cut that only one search makes has an eigenvalue of ½, so this limit leaves those of both. */
const PARTITION = { maxParts: 24, costTolerance: 0.1, maxEigenvalue: 0.3, seed: 0 };

export interface Fusion {
  readonly labelling: Labelling;
  /** Each row's part, from 1; 0 for an outlier of both. */
  readonly parts: Int32Array;
  /** The number of parts that took the structures of the search with the higher energy. */
  readonly exchanged: number;
}

/** The result has at most the lower of the two energies. */
export function fuse(first: Labelling, second: Labelling, objective: Objective): Fusion {
  const isFirstLower = energyOf(first, objective) <= energyOf(second, objective);
  const [kept, donor] = isFirstLower ? [first, second] : [second, first];
  const { length } = kept.labels;
  const [own, offered] = [kept, donor].map(({ labels, structures }) =>
    membersOf(labels, structures.length).slice(1),
  );
  const hyperedges = (objective.partitions ? [...own, ...offered] : []).map((rows) => ({
    vertices: vertexSetOf(rows, length),
    weight: 1,
  }));
  const { parts, partCount } = partitionHypergraph(length, hyperedges, PARTITION);
  const partOf = (rows: Int32Array): number => commonestLabel(parts, rows.subarray(0, SAMPLE_ROWS));
  const offeredParts = offered.map(partOf);

  let labelling = kept;
  let exchanged = 0;
  for (let part = 1; part <= partCount; part++) {
    const { problem } = labelling;
    const proposal = labelling.clone();
    offered.forEach((rows, index) => {
      if (offeredParts[index] !== part) return;
      const origin = donor.structures[index];
      const structure =
        donor.problem.lens === problem.lens
          ? origin
          : fitStructure(problem, objective, rows, origin, { steps: 2 });
      if (structure) proposal.add(structure, rows);
    });
    for (let label = labelling.structures.length; label > 0; label--) {
      if (partOf(labelling.rowsOf(label, SAMPLE_ROWS)) === part) proposal.remove(label);
    }
    const goal = energyOf(labelling, objective) - MIN_SAVING;
    if (descend(proposal, objective, goal) >= goal) continue;
    labelling = settle(proposal, objective);
    exchanged++;
  }
  return { labelling, parts, exchanged };
}
