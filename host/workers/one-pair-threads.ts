/** Who does what in a command on two photos, where every library is loaded for a single use. */
import { statOrNull } from "../storage/files/disk.ts";
import type { PhotoSearch } from "./detect-tasks.ts";
import { detectorPool } from "./detector-pool.ts";
import { optimiseLater } from "./engine.ts";
import { runHere, type RunTask, type TaskControl } from "./tasks.ts";

/** A photo of up to this many bytes is decoded in less time than a second libvips takes to start. */
const SMALL_PHOTO_BYTES = 1_000_000;

const FITTING = ["fit", "motion"];

/** These go where the decoder is. */
const DECODING = ["describePhoto", "readMaskFile", "readOriginal", "renderExport"];

type RunByName = (name: string, input: unknown, control?: TaskControl) => Promise<unknown>;

/**
 * While two threads load the detector, the calling one decodes both photos, if they are small. It
 * also fits, and warms the fitter during the match. Unless the photos are needed after the fit, the
 * threads end as it begins, which would otherwise hold up the exit.
 */
export async function startThreadsFor(
  photos: readonly string[],
  {
    willFit,
    willMask,
    needsPhotos,
  }: { willFit?: boolean; willMask?: boolean; needsPhotos: boolean },
): Promise<RunTask> {
  const pool = detectorPool();
  const files = await Promise.all(photos.map(statOrNull));
  const areSmall = files.every((file) => (file?.size ?? 0) <= SMALL_PHOTO_BYTES);
  // Masks are long loops on one core, and gain by being optimised early on the other.
  if (!willMask) optimiseLater();
  const here = runHere as RunByName;
  let there = pool.run as RunByName;

  const run: RunByName = async (name, input, control) => {
    if (name === "fit" && !needsPhotos) {
      there = here;
      void pool.close();
    }
    if (FITTING.includes(name) || (areSmall && DECODING.includes(name))) {
      return here(name, input, control);
    }
    if (areSmall && name === "detect") {
      const search = input as PhotoSearch;
      input = { ...search, grey: await runHere("readGrey", search) };
    }
    if (willFit && name === "match") {
      import("./warm-up.ts").then(({ warmUp }) => warmUp("fitting")).catch(() => {});
    }
    return there(name, input, control);
  };
  return run as RunTask;
}
