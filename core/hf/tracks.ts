import { fundamental } from "../geometry/fundamental.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import { keyPairs, spanOf } from "../geometry/track-space.ts";
import { selectRows, type PointSet } from "../points.ts";
import { fitByHf } from "./default/fit-by-hf.ts";
import { membersOf } from "./members.ts";
import type { MethodInput, MethodOutput } from "./method.ts";

/**
 * An affine subspace ignores perspective, so it splits the near and far parts of one body. An F
 * does not. So Fs between key frames count the motions that are seen at one time, and subspaces over
 * all frames label the tracks.
 */
export function fitTracks(input: MethodInput): MethodOutput {
  if (input.settings.count !== null) return fitByHf(input);
  input.onProgress({ stage: "Counting the motions", fraction: 0 });
  const asMatches = { ...input, model: fundamental, locks: null, onProgress: () => undefined };
  const counts = keyPairs(input.points)
    .filter(({ count }) => count > fundamental.sampleSize)
    .map((points) => fitByHf({ ...asMatches, points }).structures.length);
  return splitInTime(input, fitByHf(input, Math.max(0, ...counts) || null));
}

/**
 * Bodies that are seen one after another share a subspace at no cost, since it is free in each frame.
 * So a structure is split wherever too few tracks tie its earlier frames to its later ones.
 */
function splitInTime({ points, model }: MethodInput, output: MethodOutput): MethodOutput {
  const labels = output.labels.slice();
  const structures = [...output.structures];
  const members = membersOf(labels, structures.length);
  for (let index = 0; index < structures.length; index++) {
    if (structures[index].lockedLabel !== undefined) continue;
    const parts = atFirstBreak(points, members[index + 1], model.sampleSize) ?? [];
    const [earlier, later] = parts.map((rows) => fitRobustly(model, selectRows(points, rows)));
    if (!earlier || !later) continue;
    structures[index] = earlier;
    structures.push(later);
    members.push(parts[1]);
    for (const row of parts[1]) labels[row] = structures.length;
  }
  return { ...output, labels, structures };
}

/** The fewest tracks on either side of a break. */
const MIN_PART = 10;

/** The rows before and after the first step between frames that under `ties` of them span. */
function atFirstBreak(tracks: PointSet, rows: Int32Array, ties: number): Int32Array[] | null {
  const spans = Array.from(rows, (row) => spanOf(tracks, row));
  for (let frame = 1; frame < tracks.dimension / 2; frame++) {
    const before = spans.filter(({ last }) => last < frame).length;
    const after = spans.filter(({ first }) => first >= frame).length;
    if (Math.min(before, after) < MIN_PART || rows.length - before - after >= ties) continue;
    const isLater = (i: number): boolean => spans[i].first + spans[i].last >= 2 * frame;
    return [rows.filter((_, i) => !isLater(i)), rows.filter((_, i) => isLater(i))];
  }
  return null;
}
