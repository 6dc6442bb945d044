import { zipSync } from "fflate";
import { type PointSet, viewOf } from "../../points.ts";
import type { OutputArray } from "../arrays/stored-array.ts";
import { annotationArrays, motionArrays } from "../arrays/write-annotations.ts";
import { exportedMotion } from "../exported-motion.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { writeNpy } from "./npy.ts";

/** Stored, as `numpy.savez` does, and with a fixed date so that equal exports are equal files. */
const ZIP_OPTIONS = { level: 0, mtime: "2000-01-01T00:00" } as const;

export function writeNpz({
  name,
  document,
}: Pick<ExportRequest, "name" | "document">): WrittenFiles {
  const { points, labels, scores } = document;
  const arrays: OutputArray[] = [
    ...pointArrays(points),
    { name: "labels", shape: [points.count], values: labels },
    ...(scores ? [{ name: "scores", shape: [points.count], values: scores }] : []),
    ...annotationArrays(document, { isColumnMajor: false }),
    ...motionArrays(exportedMotion(document), { isColumnMajor: false }),
  ];
  const entries = Object.fromEntries(arrays.map((array) => [`${array.name}.npy`, writeNpy(array)]));
  return {
    files: [{ name, bytes: zipSync(entries, ZIP_OPTIONS) }],
  };
}

function pointArrays(points: PointSet): OutputArray[] {
  const { count, dimension, coordinates } = points;
  if (dimension === 2) return [{ name: "points", shape: [count, 2], values: coordinates }];
  if (dimension > 4)
    return [{ name: "tracks", shape: [count, dimension / 2, 2], values: coordinates }];
  return [0, 1].map((view) => ({
    name: `mkpts${view}`,
    shape: [count, 2],
    values: viewOf(points, view).coordinates,
  }));
}
