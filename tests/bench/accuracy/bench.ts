import { join } from "node:path";
import {
  evaluateScene,
  type EvaluationOptions,
  type LabelledScene,
  meanError,
} from "../../../core/pipeline/evaluate-scene.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings } from "../../../core/hf/settings.ts";
import type { PointSet } from "../../../core/points.ts";
import { readLabelledScenes } from "../../../host/cli/evaluation.ts";
import { readRealScenes, type RealScene } from "./real-scenes.ts";

export const TWO_VIEW_MODELS = ["homography", "fundamental"] as const;
export const SCENE_KINDS = { homography: "Planes", fundamental: "Motions" };

type Variant = Partial<FitSettings> & Pick<EvaluationOptions, "knownCount" | "ablation">;

/** The data and the number of runs, which every section shares. */
export class Bench {
  private readonly read = new Map<string, Promise<LabelledScene[]>>();
  private readonly matched = new Map<string, Promise<RealScene[]>>();
  private readonly scored = new WeakMap<LabelledScene, Map<string, Score>>();

  constructor(
    private readonly folder: string,
    readonly runs: number,
  ) {}

  get seeds() {
    return Array.from({ length: this.runs }, (_, seed) => seed);
  }

  path(...parts: string[]) {
    return join(this.folder, ...parts);
  }

  scenes(model: ModelName, ...parts: string[]) {
    const path = this.path(...parts);
    const key = `${model} ${path}`;
    if (!this.read.has(key)) this.read.set(key, readLabelledScenes([path], { model }));
    return this.read.get(key)!;
  }

  adelaide(model: (typeof TWO_VIEW_MODELS)[number]) {
    return this.scenes(model, "adelaide", model);
  }

  real(set: string, zoom = 1) {
    const key = `${set} ${zoom}`;
    if (!this.matched.has(key)) this.matched.set(key, readRealScenes(this.path("real", set), zoom));
    return this.matched.get(key)!;
  }

  /** A real set that comes as labelled matches of moving objects. */
  async labelledMotions(set: string) {
    return (await this.real(set)).map((scene) => ({ ...scene, model: "fundamental" as const }));
  }

  fits(points: PointSet, model: ModelName, ablation?: Variant["ablation"]) {
    return this.seeds.map((seed) =>
      fitStructures(points, model, { ...DEFAULT_FIT_SETTINGS, seed }, { ablation }),
    );
  }

  /** Fits a scene once for each seed, with the default settings but for `variant`. */
  score(scene: LabelledScene, variant: Variant = {}): Score {
    const known = this.scored.get(scene) ?? new Map<string, Score>();
    const key = JSON.stringify(variant);
    if (!known.has(key)) known.set(key, scoreScene(scene, variant, this.runs));
    this.scored.set(scene, known);
    return known.get(key)!;
  }

  meanError(scenes: readonly LabelledScene[], variant: Variant = {}) {
    return meanError(scenes.map((scene) => this.score(scene, variant)));
  }
}

export type Score = ReturnType<typeof scoreScene>;

export function scoreScene(scene: LabelledScene, variant: Variant = {}, runs = 1) {
  const { knownCount, ablation, ...changes } = variant;
  const results: FitResult[] = [];
  const options = { runs, knownCount, ablation, onRun: (result) => results.push(result) };
  const score = evaluateScene(scene, { ...DEFAULT_FIT_SETTINGS, ...changes }, options);
  const rightCounts = results.filter(({ structures }) => structures.length === score.expected);
  return { ...score, results, rightCounts: rightCounts.length };
}

export const mean = (values: readonly number[]) =>
  values.reduce((a, b) => a + b, 0) / values.length;
