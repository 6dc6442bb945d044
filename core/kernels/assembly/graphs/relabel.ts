// Iterated conditional modes (ICM): each label's score at a row, given its neighbours' labels.
import { Doubles, vectorAt } from "../shared/arrays";
import { Field, gainsOf, graphOf } from "./field";
import { assign } from "./labelling";

/** Nats. Far more than single precision loses in `contestedRows`. */
const ROUNDING: f32 = 0.01;

/** One ICM sweep over the dirty rows. False if none changed its label. */
export function sweep(field: Field, smoothness: f64): bool {
  let moved = false;
  for (let first = 0; first < field.count; first += 4) {
    const fourDirty = changetype<usize>(field.dirty) + first;
    if (load<i32>(fourDirty) === 0) continue;
    let contested = contestedRows(field, first, f32(smoothness));
    if (contested === 0) store<i32>(fourDirty, 0);
    for (let row = first; contested !== 0 && row < first + 4; row++) {
      if (!field.dirty[row]) continue;
      field.dirty[row] = 0;
      if (!(contested & (1 << (row - first))) || !takeBest(field, row, smoothness)) continue;
      moved = true;
      // The next rows may be its neighbours.
      contested = -1;
    }
  }
  return moved;
}

/**
 * A bit for each of four rows whose label could change. Most would keep it even if all neighbours of
 * other labels voted as one.
 */
function contestedRows(field: Field, first: i32, smoothness: f32): i32 {
  const labels = vectorAt(field.labels, first);
  const lowest = f32x4.splat(-Infinity);
  let own = lowest;
  let runnerUp = lowest;
  for (let label = 0; label < field.labelCount; label++) {
    const score = f32x4.add(
      vectorAt(gainsOf(field, label), first),
      f32x4.splat(f32(field.priors[label])),
    );
    const isOwn = i32x4.eq(labels, i32x4.splat(label));
    own = v128.bitselect(score, own, isOwn);
    runnerUp = f32x4.pmax(runnerUp, v128.bitselect(lowest, score, isOwn));
  }
  const threat = f32x4.mul(f32x4.splat(smoothness), vectorAt(field.edgeBalance, first));
  return i32x4.bitmask(
    f32x4.le(f32x4.sub(own, f32x4.splat(ROUNDING)), f32x4.add(runnerUp, threat)),
  );
}

function takeBest(field: Field, row: i32, smoothness: f64): bool {
  const scores = scoreLabels(field, row, smoothness);
  const own = field.labels[row];
  let best = own;
  for (let label = 0; label < field.labelCount; label++) {
    if (scores[label] > scores[best]) best = label;
  }
  if (best !== own) assign(field, row, best);
  return best !== own;
}

/** Each label's prior and gain, plus its Potts term. */
function scoreLabels(field: Field, row: i32, smoothness: f64): Doubles {
  const labels = field.labels;
  const scores = field.scores;
  for (let label = 0; label < field.labelCount; label++) {
    scores[label] = field.priors[label] + gainsOf(field, label)[row];
  }
  const joint = graphOf(field, 0);
  for (
    let edge = joint.starts[row], last = joint.starts[row + 1];
    smoothness > 0 && edge < last;
    edge++
  ) {
    scores[labels[joint.ends[edge]]] += smoothness * joint.weights[edge];
  }
  return scores;
}

/** The log-odds of each row's label against all others. */
export function findLogOdds(field: Field, smoothness: f64, labelLogOdds: Doubles): void {
  for (let row = 0; row < field.count; row++) {
    const scores = scoreLabels(field, row, smoothness);
    const own = field.labels[row];
    let odds = 0.0;
    for (let label = 0; label < field.labelCount; label++) {
      if (label !== own) odds += Math.exp(scores[label] - scores[own]);
    }
    labelLogOdds[row] = -Math.log(odds);
  }
}
