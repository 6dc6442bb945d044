/** Fits and masks of a scene as the commands make them. Each fit is computed once. */
import { LRUCache } from "lru-cache";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { fitStructures, type FitOptions } from "../../../core/hf/fit.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { masksOf } from "../../../core/masks/masker.ts";
import { DECODED_PIXELS, SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { upsampleMask } from "../../../core/masks/upsample.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { contradictingRows } from "../../../core/motion/contradictions.ts";
import { fitMovers } from "../../../core/pipeline/fit-movers.ts";
import { fitLabels, maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { selectRows } from "../../../core/points.ts";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { blankDocument, ORIGINS, type PairDocument } from "../../../core/project/document.ts";
import { rowsWhere } from "../../../core/project/rows.ts";
import { decodePhoto } from "../../../host/images/decode.ts";
import { fit } from "../../../host/workers/fit-tasks.ts";
import type { Scene } from "./real-scenes.ts";
import { randomFor } from "./shake.ts";

export type Ablation = FitOptions["ablation"];

/** The share of the matches that a repeated fit leaves out. */
const LEFT_OUT_SHARE = 0.02;

/** Above any shake, so that a repeated fit never has the seed of a first one. */
const SEEDS_PER_REPEAT = 1000;

/** The scene as a command opens it: with its photos, and with `--focal` where the camera is known. */
export function documentOf(scene: Scene, model: ModelName): PairDocument {
  const { points, photos = [], cameras, shake: seed = 0 } = scene;
  const [first = null, second = null] = photos.map(({ name, width, height }) => {
    return { name, width, height, path: null, sha256: name };
  });
  return {
    ...blankDocument(points!, model),
    photos: [first, second],
    focal: cameras ? [cameras.K1[0], cameras.K1[0]] : null,
    fitSettings: { ...DEFAULT_FIT_SETTINGS, seed },
  };
}

/** By way of the pipeline, so that the fitter learns all that a user's fit would tell it. */
async function fitDocument(document: PairDocument, ablation: Ablation): Promise<FitResult> {
  const { points, model, fitSettings: settings } = document;
  const [labels, doubt] = [new Int32Array(points.count), new Float64Array(points.count)];
  let result: FitResult = { model, labels, doubt, structures: [], settings };
  if (points.count === 0) return result;
  const fit = async (request) => {
    const contradictions =
      request.cameras && ((it) => contradictingRows(points, it, request.cameras));
    result = fitStructures(points, model, settings, { contradictions, ablation });
    return { ...result, fitMs: 0 };
  };
  await fitLabels({ fit }, document, {});
  return result;
}

const fits = new WeakMap<Scene, Map<string, Promise<FitResult>>>();

function once(scene: Scene, inputs: unknown[], fit: () => Promise<FitResult>) {
  const [known, key] = [fits.get(scene) ?? new Map(), JSON.stringify(inputs)];
  if (!known.has(key)) fits.set(scene, known.set(key, fit()));
  return known.get(key) as Promise<FitResult>;
}

export function fitScene(scene: Scene, model: ModelName, ablation?: Ablation) {
  return once(scene, [model, ablation], () => fitDocument(documentOf(scene, model), ablation));
}

/**
 * Fits again with another seed and a few matches left out. Gives the rows that were kept, and those
 * of them whose label changed.
 */
export async function repeatFit(scene: Scene, model: ModelName, repeat = 1, ablation?: Ablation) {
  const shake = scene.shake! + SEEDS_PER_REPEAT * repeat;
  const random = randomFor(scene.name, shake);
  const kept = rowsWhere(scene.points!.count, () => random.next() >= LEFT_OUT_SHARE);
  const again = await once(scene, [model, ablation, repeat], () => {
    const points = selectRows(scene.points!, kept);
    return fitDocument(documentOf({ ...scene, points, shake }, model), ablation);
  });
  const { labels } = await fitScene(scene, model, ablation);
  const before = kept.map((row) => labels[row]);
  return { kept, changed: compareLabels(again.labels, before).differing.map((at) => kept[at]) };
}

/** Room for the shakes of `planes`, whose masks the ablation makes again and again. */
const pairs = new LRUCache<Scene, SegmentedPair>({ max: 12 });

export async function segmentedPair(scene: Scene) {
  const [first, second] = scene.photos!;
  const decode = async (photo) => (await decodePhoto(photo, { maxPixels: DECODED_PIXELS })).image;
  const pair =
    pairs.get(scene) ??
    new SegmentedPair([await decode(first), await decode(second)], [first, second]);
  pairs.set(scene, pair);
  return pair;
}

/** A fit of objects with optical flow. `onFirstLabels` gets HF's labels before the flow. */
export async function fitObjects(scene: Scene, onFirstLabels?: (first: PairDocument) => void) {
  const pair = await segmentedPair(scene);
  const operations = {
    fit: async (request) => fit(request, () => {}),
    findMovers: async (request) => fitMovers(pair, request),
  };
  const start = {
    ...documentOf(scene, "fundamental"),
    origins: new Uint8Array(scene.points!.count).fill(ORIGINS.detected),
    matchSettings: DEFAULT_MATCH_SETTINGS,
  };
  return (await fitLabels(operations, start, {}, undefined, onFirstLabels)).document;
}

/** A label for each pixel of the first photo. */
export function firstMask(scene: Scene, result: FitResult) {
  return maskOf(scene, applyFit(documentOf(scene, result.model), result));
}

export async function maskOf(scene: Scene, document: PairDocument) {
  const pair = await segmentedPair(scene);
  const [mask] = masksOf(pair, maskSceneOf(document));
  const { width, height, labels } = upsampleMask(mask, pair.decoded[0], scene.photos![0]);
  return { width, height, pixels: new Int32Array(labels) };
}
