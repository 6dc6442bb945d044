import type { LabelKernel } from "../../kernels/label-kernel.ts";
import { membersOf } from "../members.ts";

/** An edge of less weight than this spans a gap. */
export const GAP_WEIGHT = 0.3;

/** The islands that `rows` form where no edge spans a gap: the largest first, each in the order of `rows`. */
export function islands(field: LabelKernel, rows: Int32Array): Int32Array[] {
  const numbers = field.islandsOf(rows, GAP_WEIGHT);
  return membersOf(
    numbers,
    numbers.reduce((a, b) => Math.max(a, b), 0),
  )
    .slice(1)
    .map((places) => places.map((place) => rows[place]))
    .sort((a, b) => b.length - a.length);
}
