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
  labels[row] = label;
  field.sizes[before] -= 1;
  field.sizes[label] += 1;
  field.stale[before] = 1;
  field.stale[label] = 1;
}

/** Sets the score of each structure under this size to the weight of its edges to others in the views. */
export function sumOverlaps(field: Field, maxSize: f64): void {
  const labels = field.labels;
  const overlaps = field.scores;
  for (let label = 0; label < field.labelCount; label++) overlaps[label] = 0;
  for (let row = 0, count = field.count; row < count; row++) {
    const label = labels[row];
    if (label === 0 || field.sizes[label] >= maxSize) continue;
    let overlap: f32 = 0;
    for (let view = 1; view <= field.viewCount; view++) {
      const ends = graphOf(field, view).ends;
      const weights = graphOf(field, view).weights;
      const last = graphOf(field, view).starts[row + 1];
      for (let edge = graphOf(field, view).starts[row]; edge < last; edge++) {
        const other = labels[ends[edge]];
        overlap += onlyIf(i32(other !== 0) & i32(other !== label), weights[edge]);
      }
    }
    overlaps[label] += overlap;
  }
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
