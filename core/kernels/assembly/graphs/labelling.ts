// Edits of a labelling that keep its sums up to date.
import { Integers } from "../shared/arrays";
import { Field, gainsOf, graphOf, onlyIf } from "./field";

export function assign(field: Field, row: i32, label: i32): void {
  const labels = field.labels;
  const before = labels[row];
  if (before === label) return;
  const edgeBalance = field.edgeBalance;
  const dirty = field.dirty;
  const ends = graphOf(field, 0).ends;
  const weights = graphOf(field, 0).weights;
  const last = graphOf(field, 0).starts[row + 1];
  let cut = 0.0;
  for (let edge = graphOf(field, 0).starts[row]; edge < last; edge++) {
    const end = ends[edge];
    const change = weights[edge] * f32(i32(labels[end] === before) - i32(labels[end] === label));
    cut += change;
    edgeBalance[end] += 2 * change;
    dirty[end] = 1;
  }
  field.cut[0] += cut;
  edgeBalance[row] = f32(edgeBalance[row] + 2 * cut);
  updateOverlaps(field, row, before, label);
  labels[row] = label;
  field.sizes[before] -= 1;
  field.sizes[label] += 1;
  field.stale[before] = 1;
  field.stale[label] = 1;
}

function updateOverlaps(field: Field, row: i32, before: i32, label: i32): void {
  const labels = field.labels;
  const conflicts = field.conflicts;
  const dirty = field.dirty;
  const overlaps = field.overlaps;
  let ownConflicts: f32 = 0;
  let allGained = 0.0;
  let allLost = 0.0;
  for (let view = 1; view <= field.viewCount; view++) {
    const ends = graphOf(field, view).ends;
    const weights = graphOf(field, view).weights;
    const last = graphOf(field, view).starts[row + 1];
    for (let edge = graphOf(field, view).starts[row]; edge < last; edge++) {
      const end = ends[edge];
      const other = labels[end];
      const gained = onlyIf(i32(label !== 0) & i32(label !== other), weights[edge]);
      const lost = onlyIf(i32(before !== 0) & i32(before !== other), weights[edge]);
      conflicts[end] += gained - lost;
      dirty[end] = 1;
      if (other === 0) continue;
      ownConflicts += onlyIf(i32(other !== label), weights[edge]);
      allGained += gained;
      allLost += lost;
      overlaps[other] += gained - lost;
    }
  }
  conflicts[row] = ownConflicts;
  overlaps[label] += allGained;
  overlaps[before] -= allLost;
}

export function assignRows(field: Field, rows: Integers, count: i32, label: i32): void {
  for (let i = 0; i < count; i++) assign(field, rows[i], label);
}

/** Marks as dirty the rows for which a label comes within `slack` nats of their own. */
export function markContested(field: Field, label: i32, slack: f64): void {
  const labels = field.labels;
  const dirty = field.dirty;
  const padded = field.padded;
  const all = field.gains;
  const gains = gainsOf(field, label);
  for (let row = 0, count = field.count; row < count; row++) {
    dirty[row] |= u8(gains[row] + slack > all[labels[row] * padded + row]);
  }
}

/** Gives each row of a label to the best of the rest. The rows' higher labels move down by one. */
export function removeLabel(field: Field, label: i32): void {
  const labels = field.labels;
  const count = field.count;
  for (let row = 0; row < count; row++) {
    if (labels[row] !== label) continue;
    let best = 0;
    for (let other = 1; other < field.labelCount; other++) {
      if (other !== label && gainsOf(field, other)[row] > gainsOf(field, best)[row]) best = other;
    }
    assign(field, row, best);
    field.dirty[row] = 1;
  }
  for (let row = 0; row < count; row++) labels[row] -= i32(labels[row] > label);
}

/** `energy` less each row's gain under its own label. */
export function subtractGains(field: Field, energy: f64): f64 {
  const labels = field.labels;
  const padded = field.padded;
  const all = field.gains;
  for (let row = 0, count = field.count; row < count; row++)
    energy -= all[labels[row] * padded + row];
  return energy;
}
