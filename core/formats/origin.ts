/** Converts between Pairfit's pixel origin and those of other programs. */
import { remapParameters } from "../geometry/fit-model.ts";
import { pointSet, type PointSet } from "../points.ts";
import type { PairDocument } from "../project/document.ts";

/** Where other programs put the centre of the top-left pixel, on both axes. Pairfit puts it at 0. */
export const MATLAB_ORIGIN = 1;
export const COLMAP_ORIGIN = 0.5;
export const QGIS_ORIGIN = 0.5;

export function shiftPoints({ coordinates, dimension }: PointSet, offset: number): PointSet {
  const shifted = coordinates.map((value) => value + offset);
  return pointSet(shifted, dimension);
}

/** The document with the same offset applied to its points and its models. */
export function shiftDocument(document: PairDocument, offset: number): PairDocument {
  if (offset === 0) return document;
  const map = { scale: 1, shift: new Float64Array(document.points.dimension).fill(offset) };
  return {
    ...document,
    points: shiftPoints(document.points, offset),
    structures: document.structures.map(({ fitted, ...structure }) => ({
      ...structure,
      // An export holds no simplest motion, so that is left out rather than moved.
      fitted: fitted && {
        parameters: remapParameters(document.model, fitted.parameters, map),
        scale: fitted.scale,
        degeneracy: fitted.degeneracy,
      },
    })),
  };
}

/** Matches and tracks are in pixels that count from 1. 2D points belong to no photo, and are not shifted. */
export function originFor(dimension: number): number {
  return dimension === 2 ? 0 : MATLAB_ORIGIN;
}
