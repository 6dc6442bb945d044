/** The second slide: sequential RANSAC, at the threshold that the speaker sets and at all others. */
import { counted, rowNoun, whole } from "../../../core/counting.ts";
import {
  leastInliers,
  MAX_ROUNDS,
  type RansacRun,
  stopUnder,
} from "../../../core/geometry/sequential-ransac.ts";
import { structureLabels } from "../../../core/match-structures.ts";
import { referenceFor } from "../../../core/project/apply-fit.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { NO_REFERENCE } from "../../../core/project/document.ts";
import { structureNoun } from "../../../core/project/palette.ts";
import { structureFaults } from "../../../core/project/structure-faults.ts";
import type { Box } from "../../state/projection.ts";
import { distance, listed, rough } from "../../wording.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { GREY } from "../highlight.ts";
import { DIMMED, type Explanation, type Figure, type Highlight, type Slide } from "../stage.ts";
import { INK } from "../svg-node.ts";

/** The thresholds: ten to a decade, up to a share of the data's diagonal at which structures merge. */
const STEPS = 26;
const STEPS_PER_DECADE = 10;
const LOOSEST = { points: 0.2, matches: 0.04 };

/** The slider starts this many steps under the best threshold, at 0.4 of it. */
const OPENING_STEPS = 4;

export function thresholdsFor({ width, height }: Box, dimension: number): number[] {
  const loosest = Math.hypot(width, height) * LOOSEST[dimension === 2 ? "points" : "matches"];
  const last = Math.round(STEPS_PER_DECADE * Math.log10(loosest));
  return Array.from({ length: STEPS }, (_, i) =>
    Number((10 ** ((last - STEPS + 1 + i) / STEPS_PER_DECADE)).toPrecision(2)),
  );
}

export interface RansacSettings {
  /** An index into the runs. */
  readonly step: number;
  readonly minInliers: number;
}

/** RANSAC's runs on some rows, scored against the true labels, or else against the default method's. */
export class Baseline {
  readonly runs: readonly RansacRun[];
  /** The settings of least error that keep half of the inliers. Only the answer can tell them. */
  readonly best: RansacSettings & { readonly error: number };
  readonly #fit: Explanation;
  readonly #rows: Int32Array;
  readonly #truth: Int32Array;
  readonly #hasTruth: boolean;
  /** At each threshold, by `minInliers`. */
  readonly #errors = new Map<number, number[]>();

  constructor(fit: Explanation, rows: Int32Array, runs: readonly RansacRun[]) {
    this.runs = runs;
    this.#fit = fit;
    this.#rows = rows;
    const reference = referenceFor(fit.document);
    const truth = reference && this.#ofRows(reference);
    // A reference for a few of the rows says little.
    this.#hasTruth =
      !!truth && 2 * truth.filter((label) => label !== NO_REFERENCE).length > rows.length;
    this.#truth = truth && this.#hasTruth ? truth : this.#ofRows(fit.result.labels);

    const least = leastInliers(fit.document.model);
    const inliers = this.#truth.filter((label) => label > 0).length;
    const tried = runs.flatMap((run, step) =>
      [least, ...run.structures.map(({ size }) => size + 1)].map((minInliers) => {
        const { labels } = stopUnder(run, minInliers);
        const kept = labels.reduce(
          (sum, label, i) => sum + Number(label > 0 && this.#truth[i] > 0),
          0,
        );
        return {
          step,
          minInliers,
          error: this.#errorOf(labels),
          givesUp: Number(2 * kept < inliers),
        };
      }),
    );
    // Where most rows are outliers, finding next to nothing has the least error, and is no answer.
    [this.best] = tried.sort(
      (a, b) => a.givesUp - b.givesUp || a.error - b.error || a.minInliers - b.minInliers,
    );
  }

  get openingStep(): number {
    return Math.max(0, this.best.step - OPENING_STEPS);
  }

  /** The range worth trying for `minInliers`. */
  get stops(): { min: number; max: number } {
    const min = leastInliers(this.#fit.document.model);
    return { min, max: Math.max(min + 1, 3 * this.best.minInliers) };
  }

  slide({ step, minInliers }: RansacSettings): Slide {
    const { document } = this.#fit;
    const runs = this.runs.map((run) => stopUnder(run, minInliers));
    const errors = this.#errors.get(minInliers) ?? runs.map(({ labels }) => this.#errorOf(labels));
    this.#errors.set(minInliers, errors);
    const isSampled = this.#rows.length < document.points.count;
    return {
      subject: this.#fit,
      heading: "Sequential RANSAC",
      summary:
        this.#outcome(runs[step], errors[step]) +
        (isSampled ? `, on a sample of ${whole(this.#rows.length)}` : ""),
      overview: this.#highlight(runs[step]),
      figures: [this.#errorFigure(runs, errors, step), this.#roundFigure(runs[step], minInliers)],
      formula: `take the model with the most r_{i} < ${rough(runs[step].threshold)}, remove its inliers, and repeat`,
      caption: [this.#verdict(runs[step]), this.#comparison(Math.min(...errors))],
    };
  }

  #ofRows(labels: Int32Array): Int32Array {
    return this.#rows.map((row) => labels[row]);
  }

  #errorOf(labels: Int32Array): number {
    return compareLabels(labels, this.#truth).errorPercent;
  }

  #percent(error: number): string {
    return `${error.toFixed(1)}% ${this.#hasTruth ? "wrong" : "unlike Pairfit's labels"}`;
  }

  #outcome({ threshold, structures }: RansacRun, error: number): string {
    const { document } = this.#fit;
    const found = counted(structures.length, structureNoun(document.model));
    const cut = structures.length === MAX_ROUNDS ? " (stopped there)" : "";
    return `${found}${cut} at a threshold of ${distance(document, threshold)}; ${this.#percent(error)}`;
  }

  /** Of all its structures, or of the one of a round. */
  #highlight(
    { labels: rounds, structures, threshold }: RansacRun,
    only?: number,
  ): Required<Pick<Highlight, "labels" | "models" | "band">> {
    const { palette, known, result } = this.#fit;
    const labelOf = palette.numbering(rounds, this.#ofRows(known), this.#ofRows(result.labels));
    const models = structures.map(({ parameters }, i) => ({ label: labelOf(i + 1), parameters }));
    const isShown = (round: number): boolean => only === undefined || round === only;
    const labels = known.map(() => DIMMED);
    rounds.forEach(
      (round, i) => (labels[this.#rows[i]] = isShown(round) ? labelOf(round) : DIMMED),
    );
    return { labels, models: models.filter((_, i) => isShown(i + 1)), band: threshold };
  }

  #verdict({ labels }: RansacRun): string {
    const { document } = this.#fit;
    const noun = structureNoun(document.model);
    const { split, merged, missed, spurious, leftOut, takenIn } = structureFaults(
      labels,
      this.#truth,
    );
    const count = counted(structureLabels(this.#truth).length, noun);
    const those = this.#hasTruth ? `the ${count}` : `Pairfit's ${count}`;
    const some = (clauses: [number, string][]): string =>
      listed(clauses.filter(([number]) => number > 0).map(([, words]) => words));
    const faults = some([
      [split, `splits ${split}`],
      [merged, `merges ${merged}`],
      [missed, `misses ${missed}`],
    ]);
    const besides = some([
      [spurious, `adds ${counted(spurious, `other ${noun}`)}`],
      [leftOut, `leaves out ${counted(leftOut, "inlier")}`],
      [takenIn, `takes in ${counted(takenIn, "outlier")}`],
    ]);
    const none = this.#truth.some((label) => label > 0) ? "" : `There is no ${noun} to find.`;
    const first = faults ? `Of ${those}, RANSAC ${faults}.` : `RANSAC finds ${those}.`;
    return (none || first) + (besides && ` ${none ? "RANSAC" : "It"} ${besides}.`);
  }

  /** `lowest` is the least error in the chart. */
  #comparison(lowest: number): string {
    const { step, minInliers, error } = this.best;
    const threshold = distance(this.#fit.document, this.runs[step].threshold);
    const best = `Tuned ${this.#hasTruth ? "with the answer in hand" : "to agree"}, to ${threshold} and ${counted(minInliers, "inlier")}, it is ${this.#percent(error)}.`;
    const aside = lowest < error ? " Lower errors come of calling most inliers outliers." : "";
    return this.#hasTruth
      ? `${best}${aside} Pairfit's default is given neither, and is ${this.#percent(this.#ownError)}.`
      : `${best}${aside} No true labels are known here.`;
  }

  get #ownError(): number {
    return this.#errorOf(this.#ofRows(this.#fit.result.labels));
  }

  #errorFigure(runs: readonly RansacRun[], errors: readonly number[], step: number): Figure {
    const unit = this.#fit.document.points.dimension === 2 ? "" : ", px";
    const x = slotScale(
      `Threshold${unit}`,
      runs.map(({ threshold }) => rough(threshold)),
    );
    const y = linearScale(this.#hasTruth ? "Wrong, %" : "Unlike Pairfit's, %", [100]);
    const level = y.place(this.#ownError);
    return {
      title: `The ${this.#hasTruth ? "error" : "difference"} at each threshold`,
      axes: { x, y },
      marks: errors.map((error, i) => ({
        x: x.place(i),
        y: y.place(error),
        ...(i === step ? { width: x.width, colour: INK } : { colour: GREY, isProminent: true }),
      })),
      guides: this.#hasTruth ? [{ from: [0, level], to: [1, level], text: "Pairfit" }] : [],
      inspect: (i) => ({
        text: this.#outcome(runs[i], errors[i]),
        highlight: this.#highlight(runs[i]),
      }),
    };
  }

  #roundFigure(run: RansacRun, minInliers: number): Figure {
    const { document, palette } = this.#fit;
    const sizes = run.structures.map(({ size }) => size);
    const { models } = this.#highlight(run);
    const x = slotScale(
      `Round, until one has under ${whole(minInliers)}`,
      sizes.map((_, i) => String(i + 1)),
    );
    const y = linearScale("Inliers", [minInliers, ...sizes]);
    return {
      title: "What each round takes",
      axes: { x, y },
      marks: sizes.map((size, i) => ({
        ...bar(x, y, i, size),
        colour: palette.colourOf(models[i].label),
        note: whole(size),
      })),
      inspect: (i) => ({
        text: `Round ${i + 1} takes ${counted(sizes[i], rowNoun(document))}`,
        highlight: this.#highlight(run, i + 1),
      }),
    };
  }
}
