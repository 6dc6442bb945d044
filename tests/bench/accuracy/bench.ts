import { join } from "node:path";
import {
  evaluateScene,
  type EvaluationOptions,
  type LabelledScene,
  meanError,
} from "../../../core/pipeline/evaluate-scene.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings } from "../../../core/hf/settings.ts";
import { readLabelledScenes } from "../../../host/cli/evaluation.ts";
import { cachedMatches } from "./photo-matches.ts";
import { readScenes, type Scene, withMatches } from "./real-scenes.ts";
import { shakeScene } from "./shake.ts";

export const TWO_VIEW_MODELS = ["homography", "fundamental"] as const;
export const SCENE_KINDS = { homography: "Planes", fundamental: "Motions" };

/** The sets whose scenes make up `steady`. */
const STEADY_SETS = ["cameras", "one-plane", "planes"];

type Variant = Partial<FitSettings> & Pick<EvaluationOptions, "knownCount">;

/** The data and the number of runs, which every section shares. */
export class Bench {
  private readonly read = new Map<string, Promise<LabelledScene[]>>();
  private readonly stored = new Map<string, Promise<Scene[]>>();
  private readonly copies = new WeakMap<Scene, Scene[]>();
  private readonly scored = new WeakMap<LabelledScene, Map<string, Score>>();

  constructor(
    private readonly folder: string,
    readonly runs: number,
    /** Only these of the real sets. */
    readonly sets?: readonly string[],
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

  /** Shakes 1 to `runs` of each scene, with their matches. */
  async shaken<Kind extends Scene>(scenes: readonly Kind[]): Promise<Kind[]> {
    for (const scene of scenes.filter((it) => !this.copies.has(it))) {
      const copies = [];
      for (let shake = 1; shake <= this.runs; shake++) {
        copies.push(await withMatches(await shakeScene(scene, shake), cachedMatches));
      }
      this.copies.set(scene, copies);
    }
    return scenes.flatMap((scene) => this.copies.get(scene) as Kind[]);
  }

  /** The shaken scenes of a set under `real/`, or of `steady`. */
  async real(set: string): Promise<Scene[]> {
    const scenes = [];
    for (const part of set === "steady" ? STEADY_SETS : [set]) {
      if (!this.stored.has(part)) this.stored.set(part, readScenes(this.path("real", part)));
      scenes.push(...(await this.stored.get(part)!));
    }
    return this.shaken(scenes);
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
  const { knownCount, ...changes } = variant;
  const results: FitResult[] = [];
  const options = { runs, knownCount, onRun: (result) => results.push(result) };
  const score = evaluateScene(scene, { ...DEFAULT_FIT_SETTINGS, ...changes }, options);
  const rightCounts = results.filter(({ structures }) => structures.length === score.expected);
  return { ...score, results, rightCounts: rightCounts.length };
}

export const mean = (values: readonly number[]) =>
  values.reduce((a, b) => a + b, 0) / values.length;
