/** What the API accepts as rows, and as arrays that go with them. */
import * as z from "zod";
import { MAX_POINTS } from "../../../core/limits.ts";
import type { PointSet } from "../../../core/points.ts";

export const floats = z.instanceof(Float64Array);
export const bytesUpTo = (most: number): z.ZodType<Uint8Array> =>
  z.instanceof(Uint8Array).refine((values) => values.every((value) => value <= most));
export const flags = bytesUpTo(1);
export const wholesFrom = (least: number): z.ZodType<Int32Array> =>
  z
    .instanceof(Int32Array)
    .refine((values) => values.every((value) => value >= least), `Expected ${least} or more`);

export const points: z.ZodType<PointSet> = z
  .object({ count: z.int().min(0).max(MAX_POINTS), dimension: z.int().min(2), coordinates: floats })
  .refine((set) => set.coordinates.length === set.count * set.dimension, "Expected whole rows")
  .refine((set) => set.coordinates.every(Number.isFinite), "Expected finite coordinates");

export const ONE_PER_ROW = "Expected one entry for each row";
export const ROWS_EXIST = "Expected rows that exist";

export function onePerRow(
  set: PointSet,
  ...arrays: (ArrayLike<number> | null | undefined)[]
): boolean {
  return arrays.every((array) => !array || array.length === set.count);
}
