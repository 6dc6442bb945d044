import { MATLAB_ORIGIN } from "../origin.ts";

/** Matches and tracks are in pixels that count from 1. A plain set of points lies in no photo. */
export function originFor(dimension: number): number {
  return dimension === 2 ? 0 : MATLAB_ORIGIN;
}
