/**
 * Matches photos from extreme viewpoints. As in MODS (Mishkin, Matas and Perdoch, CVIU 2015), it adds
 * simulated views step by step until the geometry holds. Those only give seeds: the matches come from
 * views that a seed aligns. Each task is short, so that a cancel takes hold at once.
 */
import { setMaxListeners } from "node:events";
import { restretch } from "../../core/matching/features.ts";
import type { Matches } from "../../core/matching/matches.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import { alignedViews } from "../../core/matching/tilts/aligned-views.ts";
import { PatchPool } from "../../core/matching/tilts/patch-pool.ts";
import type { ViewKeypoints } from "../../core/matching/tilts/patches.ts";
import type { Seed } from "../../core/matching/tilts/seeds.ts";
import type { Surface } from "../../core/matching/tilts/surface.ts";
import { territoryOf } from "../../core/matching/tilts/territory.ts";
import { type Ring, STEPS, viewsOf } from "../../core/matching/tilts/tilted-views.ts";
import type { Original } from "../../core/matching/tilts/view.ts";
import { pointSet } from "../../core/points.ts";
import { type Control, stepOf } from "../../core/progress.ts";
import { type Both, forBoth } from "../storage/pairs/pair.ts";
import type { RunTask } from "./tasks.ts";
import type { PhotoSearch } from "./detect-tasks.ts";

/** In an untilted view. A tilted one has less area, and gets fewer in proportion. */
const MOST_KEYPOINTS = 4000;

/**
 * The details that a seed must rest on to be worth its test. Only as a last hope are those tried that
 * chance often gives.
 */
const [PROMISING_DETAILS, LAST_HOPE_DETAILS] = [6, 3];

/** A step ends once this many seeds have failed, and the search at this many surfaces. */
const [MOST_FAILURES, MOST_SURFACES] = [4, 6];

/** Details on a plane: with this many it is aligned again, is believed, and ends the search. */
const [HOPEFUL_SUPPORT, BELIEVED_SUPPORT, AMPLE_SUPPORT] = [6, 15, 30];

/** A surface is aligned again while its support grows by this factor, up to this many times. */
const [LEAST_GROWTH, MOST_ALIGNMENTS] = [1.15, 4];

/** About how far a step has come when its views are searched, and when they are compared. */
const [DETECTED, COMPARED] = [0.6, 0.8];

/** The matches of each surface that was found, in full-size pixels. */
export async function matchByTilts(
  run: RunTask,
  searches: Both<PhotoSearch>,
  control: Control,
): Promise<Matches[]> {
  const { signal } = control;
  // All the views of a step wait for a thread at once, and each listens for a cancel.
  if (signal) setMaxListeners(Infinity, signal);
  const runTask: RunTask = (name, input) => run(name, input, { signal });
  const originals = await Promise.all(forBoth((photo) => runTask("readOriginal", searches[photo])));
  const settings = { ...searches[0].settings, detector: "sift", rootSift: true } as const;
  const search = new TiltSearch(runTask, originals, settings);

  for (const [step, rings] of STEPS.entries()) {
    const { onProgress } = stepOf(control, step / STEPS.length, (step + 1) / STEPS.length);
    const stage = `Tilted views, ${step + 1} of ${STEPS.length}`;
    await search.addViews(rings, (fraction) => onProgress?.({ stage, fraction }));
    await search.findSurfaces(step === STEPS.length - 1);
    if (search.holds && settings.tilts !== "on") break;
  }

  const [from, to] = [originals.map(({ image }) => image), searches.map(({ photo }) => photo)].map(
    (sizes) => sizes.flatMap(({ width, height }) => [width, height]),
  );
  return search.surfaces.map(({ matches: { points, scores } }) => {
    const full = points.coordinates.map((value, at) => restretch(value, from[at % 4], to[at % 4]));
    return { points: pointSet(full, 4), scores };
  });
}

class TiltSearch {
  readonly surfaces: Surface[] = [];
  private readonly pool = new PatchPool();

  constructor(
    private readonly run: RunTask,
    private readonly originals: Both<Original>,
    private readonly settings: MatchSettings,
  ) {}

  get holds(): boolean {
    return this.surfaces.some(({ support }) => support.length >= AMPLE_SUPPORT);
  }

  async addViews(rings: readonly Ring[], report: (fraction: number) => void): Promise<void> {
    report(0);
    const count = 2 * rings.reduce((sum, { directions }) => sum + directions, 0);
    let done = 0;
    const detectRing = (original: Original, ring: Ring): Promise<ViewKeypoints>[] =>
      viewsOf(original.image, ring).map(async (view) => {
        const settings = { ...this.settings, maxFeatures: Math.round(MOST_KEYPOINTS / ring.tilt) };
        const keypoints = await this.run("detectView", { original, view, settings });
        report((DETECTED * ++done) / count);
        return keypoints;
      });
    const views = this.originals.map((original) =>
      Promise.all(rings.flatMap((ring) => detectRing(original, ring))),
    );
    const blocks = this.pool.add(await Promise.all(views));
    const nearest = await Promise.all(blocks.map(({ sets }) => this.run("nearest", { sets })));
    blocks.forEach((block, index) => this.pool.record(block, nearest[index]));
    report(COMPARED);
  }

  /** Each surface that is found takes its pairs away, and the rest are asked for seeds again. */
  async findSurfaces(isLastStep: boolean): Promise<void> {
    let failures = 0;
    let seeds = await this.seeds(isLastStep);
    while (seeds.length > 0 && failures < MOST_FAILURES && this.surfaces.length < MOST_SURFACES) {
      const surface = await this.grow(seeds[0]);
      const isTaken = territoryOf(this.surfaces);
      if (surface && surface.support.filter((row) => !isTaken(row)).length >= BELIEVED_SUPPORT) {
        this.surfaces.push(surface);
        seeds = await this.seeds(isLastStep);
      } else {
        failures++;
        seeds.shift();
      }
    }
  }

  private seeds(isLastStep: boolean): Promise<Seed[]> {
    const isLastHope = isLastStep && this.surfaces.length === 0;
    const fewestDetails = isLastHope
      ? LAST_HOPE_DETAILS
      : this.holds
        ? BELIEVED_SUPPORT
        : PROMISING_DETAILS;
    return this.run("seeds", { pairs: this.pool.pairs(territoryOf(this.surfaces)), fewestDetails });
  }

  /** Aligns the photos by the seed and matches them, then by those matches, and so on. */
  private async grow(first: Seed): Promise<Surface | null> {
    let best: Surface | null = null;
    for (let round = 0; round < MOST_ALIGNMENTS; round++) {
      const next = await this.align(best ?? first);
      const [before, after]: number[] = [best?.support.length ?? 0, next?.support.length ?? 0];
      if (after > before) best = next;
      if (after < HOPEFUL_SUPPORT || after < LEAST_GROWTH * before) break;
    }
    return best;
  }

  private async align({ homography, centre }: Seed): Promise<Surface | null> {
    const { originals, settings } = this;
    const seed = { homography, centre };
    const views = alignedViews(
      forBoth((photo) => originals[photo].image),
      seed,
    );
    if (!views) return null;
    const keypoints = await Promise.all(
      forBoth((photo) =>
        this.run("detectView", { original: originals[photo], view: views[photo], settings }),
      ),
    );
    return this.run("surface", { keypoints, seed, settings });
  }
}
