import { polygonHull } from "d3-polygon";
import type { PairDocument, Structure } from "../../core/document/document.ts";
import { rowsLabelled } from "../../core/document/rows.ts";
import { pointOf, viewsOf, type Point, type View } from "../../core/document/views.ts";

/** An edit keeps the very objects of the structures that it leaves alone, and so their outlines. */
const known = new WeakMap<Structure, Point[][]>();

/** The convex hull of a structure's rows; empty for fewer than three. */
export function outlineOf(
  { points, labels }: PairDocument,
  structure: Structure,
  view: View,
): Point[] {
  let outlines = known.get(structure);
  if (!outlines) {
    const rows = Array.from(rowsLabelled(labels, structure.label));
    outlines = viewsOf(points).map(
      (each) => polygonHull(rows.map((row) => [...pointOf(points, row, each)])) ?? [],
    );
    known.set(structure, outlines);
  }
  return outlines[view];
}
