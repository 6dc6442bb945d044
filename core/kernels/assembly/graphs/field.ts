// One problem's graphs, and a labelling of them. `core/kernels/label-kernel.ts` fills in the fields, in
// this order, and says what they mean.
import { Bytes, Doubles, Floats, from, Integers } from "../shared/arrays";

@unmanaged
export class Graph {
  starts: Integers;
  ends: Integers;
  weights: Floats;
}

@unmanaged
export class Field {
  count: i32;
  /** The count, rounded up to whole vectors. */
  padded: i32;
  viewCount: i32;
  labels: Integers;
  edgeBalance: Floats;
  dirty: Bytes;
  /** One label after another, starting with the outliers' zeros. */
  gains: Floats;
  /** All zero between calls. */
  marks: Bytes;
  queue: Integers;

  labelCount: i32;
  /** One number. */
  cut: Doubles;
  sizes: Doubles;
  stale: Doubles;
  priors: Doubles;
  scores: Doubles;
}

/** The graphs follow the fields: that of the joint space, and from 1 on those of the views. */
export function graphOf(field: Field, index: i32): Graph {
  return changetype<Graph>(
    changetype<usize>(field) + offsetof<Field>() + index * offsetof<Graph>(),
  );
}

export function gainsOf(field: Field, label: i32): Floats {
  return from(field.gains, label * field.padded);
}

/** The weight or 0, without a branch: no processor can predict a neighbour's label. */
export function onlyIf(condition: i32, weight: f32): f32 {
  return reinterpret<f32>(reinterpret<i32>(weight) & -condition);
}
