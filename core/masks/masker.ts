/**
 * From labelled matches to labelled cells: photometric alignment of each structure, a Potts labelling
 * of the superpixels, and refinement of the boundaries.
 */
import { crc32 } from "@exodus/bytes/crc.js";
import type { View } from "../geometry/views.ts";
import { runPixelLoop } from "../kernels/pixel-kernel.ts";
import { align, type Alignment } from "./alignment/aligner.ts";
import { anchorsOf, warpModelOf } from "./alignment/warps.ts";
import { NONE, type ViewEvidence } from "./labelling/evidence.ts";
import { labelObjects } from "./labelling/label-objects.ts";
import { labelPlanes } from "./labelling/label-planes.ts";
import { visibleCells } from "./labelling/occlusion.ts";
import { type Mask, type MaskScene, unpaintedScene } from "./mask.ts";
import type { Segmentation } from "./segmentation.ts";
import type { SegmentedPair } from "./segmented-pair.ts";

const VIEWS = [0, 1] as const;

/** A labelled match is a decision, of the fit or of the user. */
const MATCH_TRUST = { gainAt: (): number => 2, isFirm: true };

/** A mask as the matches alone give it, and the evidence that it was chosen by. */
export interface MatchedMask extends Mask, ViewEvidence {}

/** A pair's latest masks by all their inputs, so that a stroke need not wait for them. */
const latestMasks = new WeakMap<
  SegmentedPair,
  { scene: MaskScene; key: string; masks: MatchedMask[] }
>();

/** For each photo. They know nothing of strokes, frozen masks or ignored areas. */
export function masksOf(pair: SegmentedPair, whole: MaskScene): readonly MatchedMask[] {
  const latest = latestMasks.get(pair);
  if (latest?.scene === whole) return latest.masks;
  const scene = unpaintedScene(whole);
  const { structures } = scene;
  const rows = [scene.points.coordinates, scene.labels].map(({ buffer, byteOffset, byteLength }) =>
    crc32(new Uint8Array(buffer, byteOffset, byteLength)),
  );
  const key = JSON.stringify([scene.model, structures, rows]);
  if (latest?.key === key) {
    latest.scene = whole;
    return latest.masks;
  }

  const segmentations = pair
    .imagesFor(scene.points, scene.labels)
    .map((image) => pair.segmentationOf(image));
  const labels = [0, ...structures.map(({ label }) => label)];
  const evidence = VIEWS.map((view): ViewEvidence => ({
    segmentation: segmentations[view],
    alignments: [null, ...alignStructures(scene, segmentations, view)],
  }));
  const masks = labelCells(scene, evidence).map((coarse, view) => {
    const { image } = segmentations[view];
    const columns = new Int32Array(coarse.length);
    const size = [image.width, image.height];
    runPixelLoop("refineBoundaries", [image.colours, ...size, coarse, labels.length], [columns]);
    return { image, columns, labels, ...evidence[view] };
  });
  latestMasks.set(pair, { scene: whole, key, masks });
  return masks;
}

/** A photo's latest alignments by all their inputs, so that an edit redoes only the structures that it changed. */
const latestAlignments = new WeakMap<Segmentation, Map<string, Alignment>>();

/** Null for a structure with no match in the photo. */
function alignStructures(
  scene: MaskScene,
  segmentations: readonly Segmentation[],
  view: View,
): (Alignment | null)[] {
  const [own, other] = [segmentations[view], segmentations[1 - view]];
  const [earlier, latest] = [latestAlignments.get(own), new Map<string, Alignment>()];
  latestAlignments.set(own, latest);
  return anchorsOf(scene, segmentations, view).map((anchors, index) => {
    if (anchors.superpixels.length === 0) return null;
    const { fitted, background = false, rigid = true } = scene.structures[index];
    const key = JSON.stringify([scene.model, fitted, background, rigid, anchors.matches]);
    const alignment =
      earlier?.get(key) ??
      align(
        own,
        other,
        warpModelOf(scene.model, rigid ? fitted : null, anchors, segmentations, view),
        background,
      );
    latest.set(key, alignment);
    return alignment;
  });
}

/** For each photo, each cell's column. */
function labelCells(
  { model, structures }: MaskScene,
  evidence: readonly ViewEvidence[],
): Int32Array[] {
  if (model === "homography") {
    const chosen = evidence.map(labelPlanes);
    return VIEWS.map((view) => visibleCells(evidence, chosen, view));
  }
  const marked = 1 + structures.findIndex((structure) => structure.background);
  const background = evidence.every(({ alignments }) => alignments[marked]) ? marked : NONE;
  return labelObjects(evidence, background, [MATCH_TRUST, MATCH_TRUST]).map(({ chosen }, view) =>
    onCells(evidence[view].segmentation, chosen),
  );
}

function onCells(
  { superpixels: { superpixelOfCell } }: Segmentation,
  values: Int32Array,
): Int32Array {
  const cells = new Int32Array(superpixelOfCell.length);
  runPixelLoop("spreadOverCells", [superpixelOfCell, cells.length, values], [cells]);
  return cells;
}
