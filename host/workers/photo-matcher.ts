import { LRUCache } from "lru-cache";
import { polaritySample } from "../../core/matching/appearance.ts";
import {
  assessMatches,
  checkKeypointCount,
  type Consistency,
  isStationary,
  unmatchedPairError,
  unmovedPairError,
} from "../../core/matching/diagnose.ts";
import type { Features } from "../../core/matching/features.ts";
import type { LabelledMatches, MoreMatches } from "../../core/matching/find-more.ts";
import { mergeMatches, type Matches } from "../../core/matching/matches.ts";
import type { PhotoMatches } from "../../core/pipeline/operations.ts";
import { type Control, stepOf } from "../../core/progress.ts";
import { type Both, forBoth } from "../storage/pair.ts";
import type { PhotoSearch } from "./detect-tasks.ts";
import type { FeatureStore } from "./feature-store.ts";
import type { RunTask } from "./tasks.ts";

/** Features are kept in memory up to this size: those of 20 photos at the default limit of keypoints. */
const CACHED_BYTES = 32_000_000;

/** The least size that an entry counts for, so that the number of blank photos is bounded too. */
const MIN_BYTES = 100_000;

/** About how much of matching two photos goes into finding their keypoints. */
const DETECTION_SHARE = 0.85;

/** The share of the progress that plain matching gets, if tilted views may follow. */
const PLAIN_SHARE = 0.4;

interface PlainMatches {
  readonly searches: Both<PhotoSearch>;
  readonly features: Both<Features>;
  readonly matches: Matches;
  readonly consistency: Consistency;
}

/** Matches pairs of photos, both photos at once, and remembers their features for a while. */
export class PhotoMatcher {
  private readonly cache = new LRUCache<string, Features>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ descriptors }) =>
      Math.min(Math.max(MIN_BYTES, descriptors.byteLength), CACHED_BYTES),
  });

  constructor(
    private readonly run: RunTask,
    private readonly store?: FeatureStore,
  ) {}

  async match(given: Both<PhotoSearch>, control: Control = {}): Promise<PhotoMatches> {
    const start = performance.now();
    const { tilts = "auto" } = given[0].settings;
    const plain = stepOf(control, 0, tilts === "off" ? 1 : PLAIN_SHARE);
    const names = forBoth((view) => given[view].photo.source.name);
    const direct = await this.matchPlainly(given, plain);
    // Detectors find a negative's keypoints in the same places, but describe them differently.
    const inverted =
      direct.consistency === "strong"
        ? null
        : await this.matchPlainly(withNegative(given), { signal: control.signal });
    const isNegative =
      inverted && inverted.consistency !== "none" && inverted.consistency !== direct.consistency;
    const { searches, features, matches, consistency } = isNegative ? inverted : direct;

    const triesTilts = tilts === "auto" ? consistency !== "strong" : tilts === "on";
    const surfaces = triesTilts
      ? await this.surfaces(searches, stepOf(control, PLAIN_SHARE, 1))
      : [];
    const tilted = surfaces.length > 0;
    if (consistency === "none" && !tilted) throw unmatchedPairError(names, matches, triesTilts);
    const sets = consistency === "none" ? surfaces : [matches, ...surfaces];
    const pixelSize = Math.max(features[0].pixelSize, features[1].pixelSize);
    const all = tilted ? mergeMatches(sets, pixelSize) : matches;
    return { ...all, tilted, matchMs: performance.now() - start };
  }

  async findMore(
    searches: Both<PhotoSearch>,
    { points, labels, model, structures }: LabelledMatches,
    control: Control,
  ): Promise<MoreMatches> {
    const photos = forBoth((view) => searches[view].photo);
    const sample = polaritySample(points, labels);
    const isInverted = await this.run("isInverted", { photos, sample }, { signal: control.signal });
    const features = await this.features(
      isInverted ? withNegative(searches) : searches,
      stepOf(control, 0, DETECTION_SHARE),
    );
    control.onProgress?.({ stage: "Finding more matches", fraction: DETECTION_SHARE });
    const known = { points, labels, model, structures };
    return this.run("findMore", { features, known }, { signal: control.signal });
  }

  private async matchPlainly(searches: Both<PhotoSearch>, control: Control): Promise<PlainMatches> {
    const [{ settings }] = searches;
    const features = await this.features(searches, stepOf(control, 0, DETECTION_SHARE));
    const names = forBoth((view) => searches[view].photo.source.name);
    for (const view of [0, 1])
      checkKeypointCount(names[view], features[view], !!searches[view].ignored);

    control.onProgress?.({ stage: "Matching keypoints", fraction: DETECTION_SHARE });
    const matches = await this.run("match", { features, settings }, { signal: control.signal });
    if (isStationary(features, matches)) {
      const photos = forBoth((view) => searches[view].photo);
      const input = { photos, inverted: searches[1].inverted };
      if (await this.run("isUnmoved", input, { signal: control.signal }))
        throw unmovedPairError(names);
    }
    return { searches, features, matches, consistency: assessMatches(features, matches) };
  }

  private async surfaces(searches: Both<PhotoSearch>, control: Control): Promise<Matches[]> {
    const { matchByTilts } = await import("./tilt-search.ts");
    return matchByTilts(this.run, searches, control);
  }

  private features(
    searches: Both<PhotoSearch>,
    { signal, onProgress }: Control,
  ): Promise<Both<Features>> {
    const done = [0, 0];
    return Promise.all(
      forBoth(async (view) => {
        const report = (stage: string, fraction: number): void => {
          done[view] = fraction;
          onProgress?.({ stage, fraction: (done[0] + done[1]) / 2 });
        };
        const features = await this.featuresOf(searches[view], {
          signal,
          onProgress: ({ stage, fraction }) => report(stage, fraction),
        });
        report("Finding keypoints", 1);
        return features;
      }),
    );
  }

  private async featuresOf(search: PhotoSearch, control: Control): Promise<Features> {
    const key = cacheKey(search);
    const kept = this.cache.get(key) ?? (await this.store?.get(key));
    const features = kept ?? (await this.run("detect", search, control));
    this.cache.set(key, features);
    if (!kept) await this.store?.set(key, features);
    return features;
  }
}

function withNegative([first, second]: Both<PhotoSearch>): Both<PhotoSearch> {
  return [first, { ...second, inverted: true }];
}

/** The ratio test, the mutual check, the tilts and the flow have no part in finding features. */
function cacheKey({ photo, settings, ignored, inverted = false }: PhotoSearch): string {
  return JSON.stringify([
    photo.sha256,
    { ...settings, ratio: null, mutual: null, tilts: null, flow: undefined },
    ignored,
    inverted,
  ]);
}
