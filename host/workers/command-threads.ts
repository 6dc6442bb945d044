/**
 * Which thread runs which task in a command on two photos, where loading and compiling take as long
 * as the work. The figures say how much longer `fit` takes on two 854 × 480 photos without each step.
 */
import type { Matches } from "../../core/matching/matches.ts";
import type { Control } from "../../core/progress.ts";
import { statOrNull } from "../storage/files/disk.ts";
import type { Both, Photo } from "../storage/pair.ts";
import type { match, PhotoSearch } from "./detect-tasks.ts";
import { WorkerPool } from "./pool.ts";
import { optimiseAsUsual, optimiseLater } from "./v8-flags.ts";
import { runHere, type RunTask } from "./tasks.ts";

/** A photo of up to this many bytes is decoded in less time than a second libvips takes to start. */
const SMALL_PHOTO_BYTES = 1_000_000;

const FITTING = ["fit", "motion"];

/** These run on the thread that has loaded the image decoder. */
const DECODING = ["describePhoto", "readMaskFile", "readOriginal", "renderExport"];

/** These share the working images and superpixels that a thread keeps. */
const ON_BOTH_PHOTOS = ["isUnmoved", "findMovers"];

type RunByName = (name: string, input: unknown, control?: Control) => Promise<unknown>;

let pool: WorkerPool | undefined;

/** One thread for each photo. The first call starts them, and they load opencv.js at once (8%). */
export function detectorPool(): WorkerPool {
  if (pool) return pool;
  pool = new WorkerPool(2);
  // Whatever fails here fails again, with a message, when the work is really asked for.
  for (let photo = 0; photo < 2; photo++) pool.run("loadDetector", undefined).catch(() => {});
  return pool;
}

export interface CommandThreads {
  readonly run: RunTask;
  /**
   * The fit leaves both threads idle. This has one prepare the photos for optical flow and
   * masks meanwhile.
   */
  prepare(photos: Both<Photo>): void;
}

/**
 * While the two threads load the detector, the calling one decodes both photos, if they are small
 * (7%). It also fits, and loads the fitter during the matching.
 */
export async function startThreadsFor(
  paths: readonly string[],
  { willFit, willMask }: { willFit?: boolean; willMask?: boolean },
): Promise<CommandThreads> {
  const there: RunByName = (...task) => (detectorPool().run as RunByName)(...task);
  detectorPool();
  const files = await Promise.all(paths.map(statOrNull));
  const areSmall = files.every((file) => (file?.size ?? 0) <= SMALL_PHOTO_BYTES);
  optimiseLater();
  const here = runHere as RunByName;
  let toPrepare: Both<Photo> | undefined;
  let prepared: Promise<unknown> | undefined;
  let maskStarted = (): void => {};
  const masking = new Promise<void>((resolve) => (maskStarted = resolve));

  const run: RunByName = async (name, input, control) => {
    if (ON_BOTH_PHOTOS.includes(name) || (willMask && name === "renderExport")) {
      // The pool gives a task to its first idle thread, which is then the one that prepared them.
      await prepared;
      if (name !== "isUnmoved") optimiseAsUsual();
      const result = there(name, input, control);
      if (name === "renderExport") setImmediate(maskStarted);
      return result;
    }
    // The motion would hold up this thread, so the masks are handed over first.
    if (willMask && name === "motion") await masking;
    if (FITTING.includes(name) || (areSmall && DECODING.includes(name))) {
      return here(name, input, control);
    }
    if (areSmall && name === "detect") {
      const search = input as PhotoSearch;
      input = { ...search, grey: await runHere("readGrey", search) };
    }
    if (name !== "match") return there(name, input, control);
    const matching = matchOnBoth(input as Parameters<typeof match>[0], control);
    if (willFit) await import("./fit-tasks.ts");
    const matches = await matching;
    prepared ??= toPrepare && prepare(toPrepare, areSmall).catch(() => {});
    return matches;
  };
  return { run: run as RunTask, prepare: (photos) => (toPrepare = photos) };
}

async function prepare(photos: Both<Photo>, areSmall: boolean): Promise<void> {
  if (!areSmall) {
    // Only the end of a thread frees the hundreds of megabytes that its scale space took.
    const spent = detectorPool();
    pool = new WorkerPool(2);
    void spent.close();
  }
  await detectorPool().run("preparePhotos", photos);
}

async function matchOnBoth(
  { features: [first, second], settings }: Parameters<typeof match>[0],
  control?: Control,
): Promise<Matches> {
  const { matchFeatures, nearestInHalves } = await import("../../core/matching/match.ts");
  const { descriptors, descriptorLength } = second;
  const nearest = await nearestInHalves(first, (half) =>
    detectorPool().run("nearest", { sets: [half, { descriptors, descriptorLength }] }, control),
  );
  return matchFeatures(first, second, settings, nearest);
}
