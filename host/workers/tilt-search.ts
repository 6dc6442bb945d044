/**
 * Matches photos from extreme viewpoints. As in MODS (Mishkin, Matas and Perdoch, CVIU 2015), it adds
 * simulated views step by step until the geometry holds. Those only give seeds: the matches come from
 * views that a seed aligns. Each task is short, so that a cancel takes hold at once.
 */
import { setMaxListeners } from "node:events";
import { rescaleCoordinate } from "../../core/matching/features.ts";
import type { Matches } from "../../core/matching/matches.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import {
  alignedViews,
  insideInlierHulls,
  type VerifiedPlane,
} from "../../core/matching/tilts/planes.ts";
import {
  TentativeMatcher,
  type ViewKeypoints,
} from "../../core/matching/tilts/tentative-matches.ts";
import type { Seed } from "../../core/matching/tilts/seeds.ts";
import {
  type SourceImage,
  TILT_STEPS,
  type TiltLevel,
  viewsOf,
} from "../../core/matching/tilts/views.ts";
import { pointSet } from "../../core/points.ts";
import { type Control, stepOf } from "../../core/progress.ts";
import { type Both, forBoth } from "../storage/pair.ts";
import type { RunTask } from "./tasks.ts";
import type { PhotoSearch } from "./detect-tasks.ts";

/** In an untilted view. A tilted one has less area, and gets fewer in proportion. */
const MAX_KEYPOINTS = 4000;

/**
 * The distinct inliers that a seed needs to be verified. Seeds at chance level are tried only when
 * all else has failed.
 */
const [SEED_INLIERS, FALLBACK_SEED_INLIERS] = [6, 3];

/** A step ends once this many seeds have failed, and the search at this many planes. */
const [MAX_FAILURES, MAX_PLANES] = [4, 6];

/** Distinct inliers with which a homography is refined, is accepted, and ends the search. */
const [REALIGN_INLIERS, ACCEPT_INLIERS, STOP_INLIERS] = [6, 15, 30];

/** A plane is aligned again while its inliers grow by this factor, up to this many times. */
const [MIN_GROWTH, MAX_ALIGNMENTS] = [1.15, 4];

/** About how far a step has come when its views are searched, and when they are compared. */
const [DETECTED, COMPARED] = [0.6, 0.8];

/** The matches of each plane that was found, in full-size pixels. */
export async function matchByTilts(
  run: RunTask,
  searches: Both<PhotoSearch>,
  control: Control,
): Promise<Matches[]> {
  const { signal } = control;
  // All the views of a step wait for a thread at once, and each listens for a cancel.
  if (signal) setMaxListeners(Infinity, signal);
  const runTask: RunTask = (name, input) => run(name, input, { signal });
  const sources = await Promise.all(
    forBoth((photo) => runTask("readSourceImage", searches[photo])),
  );
  const settings = { ...searches[0].settings, detector: "sift", rootSift: true } as const;
  const search = new TiltSearch(runTask, sources, settings);

  for (const [step, levels] of TILT_STEPS.entries()) {
    const { onProgress } = stepOf(
      control,
      step / TILT_STEPS.length,
      (step + 1) / TILT_STEPS.length,
    );
    const stage = `Tilted views, ${step + 1} of ${TILT_STEPS.length}`;
    await search.addViews(levels, (fraction) => onProgress?.({ stage, fraction }));
    await search.findPlanes(step === TILT_STEPS.length - 1);
    if (search.isVerified && settings.tilts !== "on") break;
  }

  const [from, to] = [sources.map(({ image }) => image), searches.map(({ photo }) => photo)].map(
    (sizes) => sizes.flatMap(({ width, height }) => [width, height]),
  );
  return search.planes.map(({ matches: { points, scores } }) => {
    const full = points.coordinates.map((value, at) =>
      rescaleCoordinate(value, from[at % 4], to[at % 4]),
    );
    return { points: pointSet(full, 4), scores };
  });
}

class TiltSearch {
  readonly planes: VerifiedPlane[] = [];
  private readonly matcher = new TentativeMatcher();

  constructor(
    private readonly run: RunTask,
    private readonly sources: Both<SourceImage>,
    private readonly settings: MatchSettings,
  ) {}

  get isVerified(): boolean {
    return this.planes.some(({ inliers }) => inliers.length >= STOP_INLIERS);
  }

  async addViews(levels: readonly TiltLevel[], report: (fraction: number) => void): Promise<void> {
    report(0);
    const count = 2 * levels.reduce((sum, { directions }) => sum + directions, 0);
    let done = 0;
    const detectLevel = (source: SourceImage, level: TiltLevel): Promise<ViewKeypoints>[] =>
      viewsOf(source.image, level).map(async (view) => {
        const settings = { ...this.settings, maxFeatures: Math.round(MAX_KEYPOINTS / level.tilt) };
        const keypoints = await this.run("detectView", { source, view, settings });
        report((DETECTED * ++done) / count);
        return keypoints;
      });
    const views = this.sources.map((source) =>
      Promise.all(levels.flatMap((level) => detectLevel(source, level))),
    );
    const blocks = this.matcher.add(await Promise.all(views));
    const nearest = await Promise.all(blocks.map(({ sets }) => this.run("nearest", { sets })));
    blocks.forEach((block, index) => this.matcher.record(block, nearest[index]));
    report(COMPARED);
  }

  /** Each accepted plane removes its tentative matches, and the rest give new seeds. */
  async findPlanes(isLastStep: boolean): Promise<void> {
    let failures = 0;
    let seeds = await this.seeds(isLastStep);
    while (seeds.length > 0 && failures < MAX_FAILURES && this.planes.length < MAX_PLANES) {
      const plane = await this.grow(seeds[0]);
      const isTaken = insideInlierHulls(this.planes);
      if (plane && plane.inliers.filter((row) => !isTaken(row)).length >= ACCEPT_INLIERS) {
        this.planes.push(plane);
        seeds = await this.seeds(isLastStep);
      } else {
        failures++;
        seeds.shift();
      }
    }
  }

  private seeds(isLastStep: boolean): Promise<Seed[]> {
    const isFallback = isLastStep && this.planes.length === 0;
    const minInliers = isFallback
      ? FALLBACK_SEED_INLIERS
      : this.isVerified
        ? ACCEPT_INLIERS
        : SEED_INLIERS;
    return this.run("seeds", {
      pairs: this.matcher.pairs(insideInlierHulls(this.planes)),
      minInliers,
    });
  }

  /** Aligns the photos by the seed and matches them, then by those matches, and so on. */
  private async grow(first: Seed): Promise<VerifiedPlane | null> {
    let best: VerifiedPlane | null = null;
    for (let round = 0; round < MAX_ALIGNMENTS; round++) {
      const next = await this.align(best ?? first);
      const [before, after]: number[] = [best?.inliers.length ?? 0, next?.inliers.length ?? 0];
      if (after > before) best = next;
      if (after < REALIGN_INLIERS || after < MIN_GROWTH * before) break;
    }
    return best;
  }

  private async align({ homography, centre }: Seed): Promise<VerifiedPlane | null> {
    const { sources, settings } = this;
    const seed = { homography, centre };
    const views = alignedViews(
      forBoth((photo) => sources[photo].image),
      seed,
    );
    if (!views) return null;
    const keypoints = await Promise.all(
      forBoth((photo) =>
        this.run("detectView", { source: sources[photo], view: views[photo], settings }),
      ),
    );
    return this.run("verifyPlane", { keypoints, seed, settings });
  }
}
