/**
 * From labelled matches to labelled pixels: superpixels, photometric alignment of each structure, a
 * Potts labelling, and refinement of occlusions and boundaries.
 */
import { cellsOf } from "../geometry/painting.ts";
import type { View } from "../geometry/views.ts";
import type { Image, Size } from "../image.ts";
import { type GreyPhoto, isContrastInverted, polaritySample } from "../matching/appearance.ts";
import { negativeOf, toGrey } from "../matching/grey.ts";
import { Aligner, type Alignment } from "./alignment/aligner.ts";
import { anchorsOf, warpModelOf } from "./alignment/warps.ts";
import { labelSuperpixels } from "./labelling/label-superpixels.ts";
import {
  NONE,
  paintedCells,
  strokeGains,
  UNPAINTED,
  type ViewEvidence,
} from "./labelling/evidence.ts";
import { refineBoundaries, visibleCells } from "./labelling/refine.ts";
import { type Mask, type MaskScene, thinMaskScene } from "./mask.ts";
import { segment, type Segmentation } from "./photo/segmentation.ts";

/** The working resolution. Time and memory depend on it, and not on the photo's size. */
const MAX_CELLS = 120_000;

const VIEWS = [0, 1] as const;

/** The longer side of a photo at the working resolution. */
export function workingSide({ width, height }: Size): number {
  const scale = Math.min(1, Math.sqrt(MAX_CELLS / (width * height)));
  return Math.round(scale * Math.max(width, height));
}

/** Makes the masks of two photos. After an edit, it aligns only the structures that changed. */
export class Masker {
  private readonly greys: readonly [GreyPhoto, GreyPhoto];
  private latest?: { readonly isInverted: boolean; readonly pair: SegmentedPair };

  /** `images` are the photos, downscaled to their `workingSide`. */
  constructor(
    private readonly images: readonly [Image, Image],
    private readonly photos: readonly [Size, Size],
  ) {
    const [first, second] = VIEWS.map((view) => ({
      image: toGrey(images[view]),
      fullSize: photos[view],
    }));
    this.greys = [first, second];
  }

  masksOf(scene: MaskScene): [Mask, Mask] {
    const isInverted = isContrastInverted(this.greys, polaritySample(scene.points, scene.labels));
    if (this.latest?.isInverted !== isInverted) {
      const [first, second] = this.images;
      const images = [first, isInverted ? negativeOf(second) : second] as const;
      this.latest = { isInverted, pair: new SegmentedPair(images, this.photos) };
    }
    return this.latest.pair.masksOf(scene);
  }
}

/** Two photos of the same polarity. */
class SegmentedPair {
  private readonly segmentations: readonly Segmentation[];
  private readonly aligners: readonly Aligner[];
  /** For each view, the latest alignments, keyed by all their inputs. */
  private readonly cache = VIEWS.map(() => new Map<string, Alignment | null>());

  constructor(images: readonly [Image, Image], photos: readonly [Size, Size]) {
    this.segmentations = VIEWS.map((view) => segment(images[view], photos[view]));
    this.aligners = VIEWS.map(
      (view) => new Aligner(this.segmentations[view], this.segmentations[1 - view]),
    );
  }

  masksOf(whole: MaskScene): [Mask, Mask] {
    const scene = thinMaskScene(whole);
    const labels = [0, ...scene.structures.map(({ label }) => label)];
    const evidence = VIEWS.map((view): ViewEvidence => {
      const [segmentation, area] = [this.segmentations[view], scene.ignored[view]];
      const painted = paintedCells(scene, labels, segmentation, view);
      return {
        segmentation,
        alignments: [null, ...this.align(scene, view)],
        painted,
        strokeGains: strokeGains(segmentation, painted, labels.length),
        ignored: area && cellsOf(area, segmentation.image),
      };
    });
    const chosen = evidence.map(labelSuperpixels);
    const [first, second] = evidence.map((ofView, view) => {
      const visible = visibleCells(evidence, chosen, view);
      return maskOf(
        ofView,
        refineBoundaries(ofView.segmentation.image, visible, labels.length),
        labels,
      );
    });
    return [first, second];
  }

  private align(scene: MaskScene, view: View): (Alignment | null)[] {
    const { segmentations } = this;
    const earlier = this.cache[view];
    const latest = (this.cache[view] = new Map());
    return anchorsOf(scene, segmentations, view).map((anchors, index) => {
      if (anchors.superpixels.length === 0) return null;
      const { fitted } = scene.structures[index];
      const key = JSON.stringify([scene.model, fitted, anchors.matches]);
      const alignment =
        earlier.get(key) ??
        this.aligners[view].align(warpModelOf(scene.model, fitted, anchors, segmentations, view));
      latest.set(key, alignment);
      return alignment;
    });
  }
}

/** Strokes and ignored areas override the labelling, cell by cell. */
function maskOf(
  { segmentation, painted, ignored }: ViewEvidence,
  columns: Int32Array,
  labels: readonly number[],
): Mask {
  const { width, height } = segmentation.image;
  for (let cell = 0; cell < columns.length; cell++) {
    const column = painted[cell] === UNPAINTED ? columns[cell] : painted[cell];
    columns[cell] = labels[ignored?.[cell] ? NONE : column];
  }
  return { width, height, labels: columns };
}
