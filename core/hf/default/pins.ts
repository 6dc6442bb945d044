import { fitRobustly } from "../../geometry/robust-fit.ts";
import { selectRows } from "../../points.ts";
import { rowsByLabel, sizesOf } from "../members.ts";
import { UNPINNED } from "../result.ts";
import { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";
import { settle } from "./settle.ts";
import { structureOf } from "./structure.ts";

/**
 * Brings the user's labels into a free fit. A pinned label takes over the structure that holds half
 * of its rows; failing that, its rows start a structure of their own.
 */
export function applyPins(free: Labelling, pinned: Int32Array, objective: Objective): Labelling {
  const problem = { ...free.problem, pinned };
  const labelling = Labelling.allOutliers(problem);
  const pinOfLabel = new Map<number, number>();
  for (const [pin, rows] of [...rowsByLabel(pinned)].sort((a, b) => b[1].length - a[1].length)) {
    const held = sizesOf(
      rows.map((row) => free.labels[row]),
      free.structures.length,
    );
    const label = held.findIndex((count, label) => label > 0 && 2 * count >= rows.length);
    if (label > 0 && !pinOfLabel.has(label)) {
      pinOfLabel.set(label, pin);
      continue;
    }
    const own = fitRobustly(problem.model, selectRows(problem.points, rows));
    if (!own) continue;
    const scale = Math.max(own.scale, objective.sceneScale);
    labelling.add(structureOf(problem, objective, { ...own, scale, pin }, rows), rows);
  }
  free.structures.forEach((structure, index) => {
    const pin = pinOfLabel.get(index + 1);
    const rows = free.rowsOf(index + 1).filter((row) => [UNPINNED, pin].includes(pinned[row]));
    labelling.add(structureOf(problem, objective, { ...structure, pin }, rows), rows);
  });
  return settle(labelling, objective, 3);
}
