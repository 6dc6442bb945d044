import type { PhotoArea } from "../../../core/geometry/painting.ts";
import { checkDetail, judgeMatches, refusalOf } from "../../../core/matching/diagnose.ts";
import type { Features } from "../../../core/matching/features.ts";
import type { LabelledMatches, MoreMatches } from "../../../core/matching/find-more.ts";
import type { Matches } from "../../../core/matching/matches.ts";
import type { MatchSettings } from "../../../core/matching/settings.ts";
import { joinMatches } from "../../../core/matching/tilts/join-matches.ts";
import { type Both, forBoth, type Photo } from "../../storage/pairs/pair.ts";
import { RecentlyUsed } from "../../recently-used.ts";
import { type RunTask, stepOf, type TaskControl } from "../tasks.ts";
import type { PhotoSearch } from "./detect-tasks.ts";
import type { FeatureStore } from "./feature-store.ts";

/** Features are kept in memory up to this size: those of 20 photos at the default limit of keypoints. */
const CACHED_BYTES = 32_000_000;

/** What an entry weighs at the least, so that blank photos are bounded too. */
const LEAST_BYTES = 100_000;

/** About how much of matching two photos goes into finding their keypoints. */
const DETECTION_SHARE = 0.85;

/** Of the progress, if tilts may follow. An easy pair ends there. */
const PLAIN_SHARE = 0.4;

export interface PhotoMatches extends Matches {
  /** Whether simulated tilts gave some of them. */
  readonly tilted: boolean;
  readonly matchMs: number;
}

export interface PairSearch {
  readonly photos: Both<Photo>;
  readonly settings: MatchSettings;
  readonly ignored: Both<PhotoArea | null>;
}

/** Matches pairs of photos, both photos at once, and remembers their features for a while. */
export class PhotoMatcher {
  private readonly cache = new RecentlyUsed<Features>(CACHED_BYTES, ({ descriptors }) =>
    Math.max(LEAST_BYTES, descriptors.byteLength),
  );

  constructor(
    private readonly run: RunTask,
    private readonly store?: FeatureStore,
  ) {}

  async match(search: PairSearch, control: TaskControl = {}): Promise<PhotoMatches> {
    const start = performance.now();
    const { photos, settings, ignored } = search;
    const { tilts = "auto" } = settings;
    const plain = stepOf(control, 0, tilts === "off" ? 1 : PLAIN_SHARE);
    const features = await this.features(search, stepOf(plain, 0, DETECTION_SHARE));
    const names = forBoth((view) => photos[view].source.name);
    for (const view of [0, 1]) checkDetail(names[view], features[view], !!ignored[view]);

    plain.onProgress?.({ stage: "Matching keypoints", fraction: DETECTION_SHARE });
    const matches = await this.run("match", { features, settings }, { signal: control.signal });
    const agreement = judgeMatches(names, features, matches);

    const triesTilts = tilts === "auto" ? agreement !== "sound" : tilts === "on";
    const surfaces = triesTilts ? await this.surfaces(search, stepOf(control, PLAIN_SHARE, 1)) : [];
    const tilted = surfaces.length > 0;
    if (agreement === "none" && !tilted) throw refusalOf(names, matches, triesTilts);
    const sets = agreement === "none" ? surfaces : [matches, ...surfaces];
    const pixelSize = Math.max(features[0].pixelSize, features[1].pixelSize);
    const all = tilted ? joinMatches(sets, pixelSize) : matches;
    return { ...all, tilted, matchMs: performance.now() - start };
  }

  /** With one round, a plane does not spread beyond the reach of its own rows. */
  async findMore(
    search: PairSearch,
    { points, labels, model, structures }: LabelledMatches,
    control: TaskControl,
    rounds?: number,
  ): Promise<MoreMatches> {
    const features = await this.features(search, stepOf(control, 0, DETECTION_SHARE));
    control.onProgress?.({ stage: "Finding more matches", fraction: DETECTION_SHARE });
    const known = { points, labels, model, structures };
    return this.run("findMore", { features, known, rounds }, { signal: control.signal });
  }

  private async surfaces(
    { photos, settings, ignored }: PairSearch,
    control: TaskControl,
  ): Promise<Matches[]> {
    const { matchByTilts } = await import("./tilt-search.ts");
    const searches = forBoth((view) => ({ photo: photos[view], settings, ignored: ignored[view] }));
    return matchByTilts(this.run, searches, control);
  }

  private features(
    { photos, settings, ignored }: PairSearch,
    { signal, onProgress }: TaskControl,
  ): Promise<Both<Features>> {
    const done = [0, 0];
    return Promise.all(
      forBoth(async (view) => {
        const report = (stage: string, fraction: number): void => {
          done[view] = fraction;
          onProgress?.({ stage, fraction: (done[0] + done[1]) / 2 });
        };
        const search = { photo: photos[view], settings, ignored: ignored[view] };
        const features = await this.featuresOf(search, {
          signal,
          onProgress: ({ stage, fraction }) => report(stage, fraction),
        });
        report("Finding keypoints", 1);
        return features;
      }),
    );
  }

  private async featuresOf(search: PhotoSearch, control: TaskControl): Promise<Features> {
    const key = cacheKey(search);
    const kept = this.cache.get(key) ?? (await this.store?.get(key));
    const features = kept ?? (await this.run("detect", search, control));
    this.cache.set(key, features);
    if (!kept) await this.store?.set(key, features);
    return features;
  }
}

/** The ratio test, the mutual check and the tilts have no part in finding features. */
function cacheKey({ photo, settings, ignored }: PhotoSearch): string {
  return JSON.stringify([
    photo.sha256,
    { ...settings, ratio: null, mutual: null, tilts: null },
    ignored,
  ]);
}
