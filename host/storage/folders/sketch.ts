import { colourOf } from "../../../core/project/palette.ts";
import { countDoubtful } from "../../../core/project/review-order.ts";
import { rowsByLabel } from "../../../core/project/rows.ts";
import { pointOf } from "../../../core/geometry/views.ts";
import { InputError } from "../../../core/input-error.ts";
import type { PairSketch } from "../../server/api/contract.ts";
import { sourceAt } from "../files/source.ts";
import { loadPair, sortFiles } from "../pairs/load-pair.ts";
import type { LoadedPair } from "../pairs/pair.ts";
import type { RunTask } from "../../workers/tasks.ts";

/** More dots than this would hide a thumbnail. */
const MOST_PLACES = 300;

const BLANK: PairSketch = {
  problem: null,
  labelSource: "none",
  rows: 0,
  doubtful: 0,
  photo: null,
  structures: [],
};

export async function sketchPair(run: RunTask, files: readonly string[]): Promise<PairSketch> {
  try {
    const sorted = await sortFiles(files.map(sourceAt));
    const loaded = await loadPair(run, sorted, { needsLabels: false });
    return "pairs" in loaded ? BLANK : sketchOf(loaded);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...BLANK, problem: error.message };
  }
}

function sketchOf({ document, photos: [photo], photoProblems }: LoadedPair): PairSketch {
  const { points, labels, labelSource, structures } = document;
  const members = rowsByLabel(labels);
  const stride = Math.ceil(labels.filter(Boolean).length / MOST_PLACES);
  return {
    problem: photoProblems.at(0)?.message ?? null,
    labelSource,
    rows: points.count,
    doubtful: countDoubtful(document),
    photo: photo && { width: photo.width, height: photo.height },
    structures: structures.map((structure) => ({
      colour: colourOf(structure),
      places: (members.get(structure.label) ?? [])
        .filter((_, index) => index % stride === 0)
        .flatMap((row) => pointOf(points, row, 0)),
    })),
  };
}
