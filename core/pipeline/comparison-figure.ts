/** The truth and each method's labels as panels of a figure, in which a structure has one colour. */
import type { TitledLabelling } from "../formats/figure/side-by-side.ts";
import type { ExportPhoto, ExportRequest } from "../formats/format.ts";
import { modelsFor } from "../geometry/model-name.ts";
import type { Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { structureLabels } from "../match-structures.ts";
import { pointSet, type PointSet, selectRows } from "../points.ts";
import { compareLabels } from "../project/compare-labels.ts";
import { blankDocument, OUTLIER, type PairDocument } from "../project/document.ts";
import { colourOf, COLOURS, defaultColour } from "../project/palette.ts";
import { refit } from "../project/refit.ts";
import { rowsWhere } from "../project/rows.ts";
import {
  type AlignedLabels,
  alignLabels,
  type Labelling,
  regionsOf,
  scoredTruth,
} from "./score-labelling.ts";

export interface TrueScene {
  readonly labelling: Labelling;
  /** Absent from a mask and from a plain vector. */
  readonly pair?: Pick<ExportRequest, "document" | "photos">;
}

const VOID_COLOUR = "#ffffff";

export function comparisonPanels(
  { labelling: truth, pair }: TrueScene,
  methods: readonly { readonly title: string; readonly labelling: Labelling }[],
  unpairedAsOutliers?: boolean,
): TitledLabelling[] {
  const aligned = methods.map(({ labelling }) => alignLabels(truth, labelling, unpairedAsOutliers));
  const isMask = "mask" in truth;
  const trueLabels = isMask ? regionsOf(truth) : truth.labels;
  const truePoints = isMask ? null : (truth.points ?? aligned.find((it) => it.points)?.points);
  if (!isMask && !truePoints) {
    throw new InputError(`${truth.name} has no coordinates, so there is no figure to draw.`);
  }
  const inUse = structureLabels(trueLabels);
  const styles = new Map(
    inUse.map((label) => {
      const { name = pair ? null : `Structure ${label}`, colour = null } =
        pair?.document.structures.find((it) => it.label === label) ?? {};
      return [label, { name, colour: colourOf({ label, colour }) }];
    }),
  );
  // The nth structure of a method that is paired with no true one. Its label gives it a shape.
  const freeColours = COLOURS.filter(
    (it) => ![...styles.values()].some(({ colour }) => colour === it),
  );
  const spareLabel = (nth: number): number => {
    const label = (inUse.at(-1) ?? 0) + 1 + nth;
    styles.set(label, {
      name: `Extra ${nth + 1}`,
      colour: freeColours.at(nth) ?? defaultColour(label),
    });
    return label;
  };

  const panelOf = (
    title: string,
    points: PointSet | null,
    labels: Int32Array,
    wrong: Int32Array,
  ): TitledLabelling => {
    const rows = points ? rowsWhere(labels.length, (row) => labels[row] >= 0) : new Int32Array();
    const shown = selectRows(points ?? pointSet(new Float64Array(), 4), rows);
    const blank: PairDocument = {
      ...blankDocument(shown, pair?.document.model ?? modelsFor(shown.dimension)[0]),
      labels: rows.map((row) => labels[row]),
      labelSource: "file",
      photos: pair?.document.photos ?? [null, null],
      structures: Array.from(styles, ([label, style]) => ({
        id: label,
        label,
        ...style,
        fitted: null,
      })),
    };
    const isWrong = new Set(points ? wrong : []);
    const picture = isMask && !points ? pictureOf(labels, truth.mask, truth.size, styles) : null;
    return {
      title,
      // Only lines and circles are drawn.
      document: shown.dimension === 2 ? refit(blank, styles.keys()) : blank,
      photos: pair?.photos ?? [picture, picture],
      wrong: rowsWhere(rows.length, (at) => isWrong.has(rows[at])),
    };
  };
  return [
    panelOf("Ground truth", truePoints ?? null, trueLabels, new Int32Array()),
    ...aligned.map((one, at) => {
      const { labels, wrong } = inTrueLabels(one, spareLabel);
      return panelOf(methods[at].title, one.points ?? truePoints ?? null, labels, wrong);
    }),
  ];
}

/** The method's labels, numbered as the true structures that they are paired with. */
function inTrueLabels(
  aligned: AlignedLabels,
  spareLabel: (nth: number) => number,
): { labels: Int32Array; wrong: Int32Array } {
  const { pairing, differing } = compareLabels(aligned.found, scoredTruth(aligned));
  const unpaired = structureLabels(aligned.found).filter((label) => !pairing.has(label));
  unpaired.forEach((label, nth) => pairing.set(label, spareLabel(nth)));
  const labels = aligned.found.map((label) =>
    label > OUTLIER ? (pairing.get(label) ?? label) : label,
  );
  return { labels, wrong: differing };
}

/** A label for each pixel of `grid`, in flat colours, to stand in for a photo of `size`. */
function pictureOf(
  labels: Int32Array,
  { width, height }: Size,
  size: Size,
  styles: ReadonlyMap<number, { readonly colour: string }>,
): ExportPhoto {
  const channelsOf = (colour: string): number[] =>
    [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const colours = new Map(Array.from(styles, ([label, { colour }]) => [label, channelsOf(colour)]));
  const none = channelsOf(VOID_COLOUR);
  const pixels = new Uint8Array(3 * labels.length);
  labels.forEach((label, at) => pixels.set(colours.get(label) ?? none, 3 * at));
  return {
    ...size,
    path: "",
    orientation: 1,
    decode: async () => ({ width, height, channels: 3, pixels }),
  };
}
