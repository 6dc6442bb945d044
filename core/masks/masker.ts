/** From labelled matches to labelled pixels. `docs/masks.md` describes the stages. */
import { cellsOf } from "../geometry/painting.ts";
import type { View } from "../geometry/views.ts";
import type { Image, Size } from "../image.ts";
import { Aligner, type Alignment } from "./alignment/aligner.ts";
import { anchorsOf } from "./alignment/anchors.ts";
import { warpsOf } from "./alignment/warps.ts";
import { labelSuperpixels } from "./labelling/label-superpixels.ts";
import { NONE, type Side, UNPAINTED } from "./labelling/side.ts";
import { paintedCells, strokeGains } from "./labelling/strokes.ts";
import { traceEdges } from "./labelling/trace-edges.ts";
import { visibleCells } from "./labelling/visibility.ts";
import { type Mask, type MaskScene, thinMaskScene } from "./mask.ts";
import { type Sheet, sheetOf } from "./photo/sheet.ts";

/** Time and memory follow this, whatever the photo's size. */
const MOST_CELLS = 120_000;

const VIEWS = [0, 1] as const;

/** The longest side of the shrunken photo that masks are worked on. */
export function workingSide({ width, height }: Size): number {
  const scale = Math.min(1, Math.sqrt(MOST_CELLS / (width * height)));
  return Math.round(scale * Math.max(width, height));
}

/** Makes the masks of two photos. After an edit, it aligns only the structures that changed. */
export class Masker {
  private readonly sheets: readonly Sheet[];
  private readonly aligners: readonly Aligner[];
  /** For each view, the latest alignments by all that they depend on. */
  private readonly remembered = VIEWS.map(() => new Map<string, Alignment | null>());

  /** `images` are the photos, shrunk to their `workingSide`. */
  constructor(images: readonly [Image, Image], photos: readonly [Size, Size]) {
    this.sheets = VIEWS.map((view) => sheetOf(images[view], photos[view]));
    this.aligners = VIEWS.map((view) => new Aligner(this.sheets[view], this.sheets[1 - view]));
  }

  masksOf(whole: MaskScene): [Mask, Mask] {
    const scene = thinMaskScene(whole);
    const labels = [0, ...scene.structures.map(({ label }) => label)];
    const sides = VIEWS.map((view): Side => {
      const [sheet, area] = [this.sheets[view], scene.ignored[view]];
      const painted = paintedCells(scene, labels, sheet, view);
      return {
        sheet,
        alignments: [null, ...this.align(scene, view)],
        painted,
        strokeGains: strokeGains(sheet, painted, labels.length),
        ignored: area && cellsOf(area, sheet.picture),
      };
    });
    const chosen = sides.map(labelSuperpixels);
    const [first, second] = sides.map((side, view) => {
      const seen = visibleCells(sides, chosen, view);
      return maskOf(side, traceEdges(side.sheet.picture, seen, labels.length), labels);
    });
    return [first, second];
  }

  private align(scene: MaskScene, view: View): (Alignment | null)[] {
    const { sheets } = this;
    const earlier = this.remembered[view];
    const latest = (this.remembered[view] = new Map());
    return anchorsOf(scene, sheets, view).map((anchors, index) => {
      if (anchors.superpixels.length === 0) return null;
      const { fitted } = scene.structures[index];
      const key = JSON.stringify([scene.model, fitted, anchors.matches]);
      const alignment =
        earlier.get(key) ??
        this.aligners[view].align(warpsOf(scene.model, fitted, anchors, sheets, view));
      latest.set(key, alignment);
      return alignment;
    });
  }
}

/** What the user painted or ignores holds to the cell. */
function maskOf(
  { sheet, painted, ignored }: Side,
  columns: Int32Array,
  labels: readonly number[],
): Mask {
  const { width, height } = sheet.picture;
  for (let cell = 0; cell < columns.length; cell++) {
    const column = painted[cell] === UNPAINTED ? columns[cell] : painted[cell];
    columns[cell] = labels[ignored?.[cell] ? NONE : column];
  }
  return { width, height, labels: columns };
}
