import { transpose } from "../../geometry/matrix3.ts";
import type { ExportedMotion } from "../exported-motion.ts";
import type { OutputArray } from "./stored-array.ts";

const UNKNOWN = [NaN, NaN, NaN];

/** The cameras and poses, stacked as the models are, in the order of `motion_labels`. */
export function motionArrays(
  found: ExportedMotion | null,
  { isColumnMajor }: { isColumnMajor: boolean },
): OutputArray[] {
  if (!found) return [];
  const stack = (name: string, each: number[], items: (readonly number[])[]): OutputArray => ({
    name,
    shape: isColumnMajor
      ? [...(each.length > 0 ? each : [1]), items.length]
      : [items.length, ...each],
    values: new Float64Array(
      items.flatMap((it) => (isColumnMajor && each.length === 2 ? transpose(it) : it)),
    ),
  });
  const motions = found.motions.map(({ motion }) => motion);
  const normals = motions.flatMap(({ normal }) =>
    normal === undefined ? [] : [normal ?? UNKNOWN],
  );
  const labels = stack(
    "motion_labels",
    [],
    found.motions.map(({ label }) => [label]),
  );
  return [
    stack("K", [3, 3], [...found.matrices]),
    {
      name: "focal_source",
      shape: isColumnMajor ? [1, found.source.length] : [found.source.length],
      values: found.source,
    },
    { ...labels, values: new Int32Array(found.motions.map(({ label }) => label)) },
    stack(
      "R",
      [3, 3],
      motions.map(({ rotation }) => rotation),
    ),
    stack(
      "t",
      [3],
      motions.map(({ direction }) => direction ?? UNKNOWN),
    ),
    ...(normals.length > 0 ? [stack("normals", [3], normals)] : []),
    stack(
      "motion_uncertainty",
      [],
      motions.map(({ uncertainty }) => [uncertainty]),
    ),
    stack(
      "motion_ambiguous",
      [],
      motions.map(({ alternative }) => [alternative ? 1 : 0]),
    ),
  ];
}
