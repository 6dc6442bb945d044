/** Brings what the pixels show to move into HF's fit of the other rows, and keeps the user's work. */
import { fitModel } from "../geometry/fit-model.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { lockedLabels, type Locks } from "../hf/locks.ts";
import { commonestLabel, rowsByLabel } from "../hf/members.ts";
import type { FittedStructure } from "../hf/result.ts";
import { findMovers, type Movers } from "../masks/movers/find-movers.ts";
import type { SegmentedPair } from "../masks/segmented-pair.ts";
import { statedCalibration } from "../motion/calibration.ts";
import { contradictingRows } from "../motion/contradictions.ts";
import { joinPoints, type PointSet, selectRows } from "../points.ts";
import { newRows, SAME_MATCH_DISTANCE } from "../project/match-edits.ts";
import { rowsWhere } from "../project/rows.ts";
import type { MoverFit, MoverRequest } from "./operations.ts";

/** An object needs this many rows, for its F. */
const MIN_ROWS = 8;

/** A structure that has this share of its rows from HF keeps HF's model. */
const SAME_ROWS = 0.95;

/** The measured share of wrong labels among the rows that the pixels labelled: inside an object, and at its edge. */
const DOUBT = { inside: 0.2, atEdge: 0.3 };

/** Null if the photos have no background that the flow can follow. */
export function fitMovers(pair: SegmentedPair, request: MoverRequest): MoverFit | null {
  const { points, fittedRows, fit, locks } = request;
  const ignored = request.frames.map((frame) => frame.ignored);
  const movers = findMovers(pair, { ...fit, points: selectRows(points, fittedRows), ignored });
  if (!movers) return null;

  const { rowOf, added } = placeRows(movers, request);
  const all = joinPoints(points, added);
  const [byHf, labels] = [new Int32Array(all.count), new Int32Array(all.count)];
  const doubt = new Float64Array(all.count);
  fittedRows.forEach((row, at) => (byHf[row] = fit.labels[at]));
  rowOf.forEach((row, at) => {
    if (row === NO_TWIN) return;
    labels[row] = movers.labels[at];
    const isHfs = at < fittedRows.length && labels[row] === byHf[row];
    doubt[row] = isHfs ? fit.doubt[at] : DOUBT[movers.atEdge[at] ? "atEdge" : "inside"];
  });

  const renamed = keepLocks(labels, byHf, locks);
  const kindOf = (label: number): Pick<FittedStructure, "background" | "rigid"> => {
    const is = (own: number): boolean => renamed.get(own) === label;
    if (is(movers.background)) return { background: true };
    return movers.nonRigid.some(is) ? { rigid: false } : {};
  };
  const earlier = rowsByLabel(byHf);
  const structures = [...rowsByLabel(labels)].flatMap(([label, rows]): FittedStructure[] => {
    const kept = rows.filter((row) => byHf[row] === label).length;
    const isUnchanged = kept >= SAME_ROWS * Math.max(rows.length, earlier.get(label)?.length ?? 0);
    const model = isUnchanged
      ? fit.structures.find((structure) => structure.label === label)
      : rows.length >= MIN_ROWS && fitModel("fundamental", all, rows);
    return model ? [{ ...model, label, size: rows.length, ...kindOf(label) }] : [];
  });
  // HF's inliers agree with their pose. So must those that join them, where the focal length is known.
  const scene = {
    ...request.cameras,
    model: "fundamental",
    points: all,
    labels,
    structures: [],
  } as const;
  if (statedCalibration(scene) && labels.some((label, row) => label > 0 && label !== byHf[row])) {
    const rigid = structures.filter((structure) => structure.rigid !== false);
    for (const row of contradictingRows(all, { ...scene, structures: rigid }, request.cameras)) {
      if (!locks.locked[row]) labels[row] = 0;
    }
  }
  return { added, doubt, ...numberBySize(labels, structures, lockedLabels(locks)) };
}

/**
 * The document's row for each of the movers' rows, or `NO_TWIN` for one to leave out. A match from
 * the flow that the document has from an earlier fit keeps its row, and the others are `added`.
 */
function placeRows(
  movers: Movers,
  { points, fittedRows, deleted }: MoverRequest,
): { rowOf: Int32Array; added: PointSet } {
  const isFitted = new Set(fittedRows);
  const earlier = rowsWhere(points.count, (row) => !isFitted.has(row));
  const twins = findTwins(movers.added, selectRows(points, earlier), SAME_MATCH_DISTANCE);
  const rows = twins.map((at) => (at === NO_TWIN ? NO_TWIN : earlier[at]));
  const fresh = newRows(movers.added, [deleted]).filter((at) => twins[at] === NO_TWIN);
  fresh.forEach((at, index) => (rows[at] = points.count + index));
  return {
    rowOf: Int32Array.from([...fittedRows, ...rows]),
    added: selectRows(movers.added, fresh),
  };
}

/**
 * Changes the labels in place. A structure takes a locked label if most of its rows have that label in
 * the document. A locked label that none takes keeps the rows that HF gave it. Returns the new label
 * of each structure.
 */
function keepLocks(labels: Int32Array, byHf: Int32Array, locks: Locks): Map<number, number> {
  const locked = lockedLabels(locks);
  let free = Math.max(0, ...locked, ...new Set(labels));
  const renamed = new Map<number, number>();
  for (const [label, rows] of rowsByLabel(labels)) {
    const known = rows.filter((row) => locks.labels[row] > 0 || locks.locked[row] === 1);
    const current = commonestLabel(locks.labels, known);
    const isRejected = current === 0 && 2 * known.length > rows.length;
    const isHeld = isRejected || locked.has(current);
    renamed.set(label, isHeld ? current : locked.has(label) ? ++free : label);
  }
  const taken = new Set(renamed.values());
  labels.forEach((label, row) => {
    if (locks.locked[row]) labels[row] = locks.labels[row];
    else if (locked.has(byHf[row]) && !taken.has(byHf[row])) labels[row] = byHf[row];
    else labels[row] = renamed.get(label) ?? 0;
  });
  return renamed;
}

/** A locked label keeps its number. Rows of a label that has no structure and no lock become outliers. */
function numberBySize(
  labels: Int32Array,
  structures: readonly FittedStructure[],
  locked: ReadonlySet<number>,
): Pick<MoverFit, "labels" | "structures"> {
  const numbers = new Map([...locked].map((label) => [label, label]));
  let next = 1;
  for (const { label } of structures.toSorted((a, b) => b.size - a.size)) {
    while (locked.has(next)) next++;
    if (!locked.has(label)) numbers.set(label, next++);
  }
  return {
    labels: labels.map((label) => numbers.get(label) ?? 0),
    structures: structures
      .map((structure) => ({ ...structure, label: numbers.get(structure.label) ?? 0 }))
      .sort((a, b) => a.label - b.label),
  };
}
