/** Who does what in a command on two photos, where every library is loaded for a single use. */
import { statOrNull } from "../files/disk.ts";
import type { PhotoSearch } from "../matching/feature-tasks.ts";
import { forBoth } from "../pairs/pair.ts";
import { WorkerPool } from "./pool.ts";
import { runHere, type RunTask, type TaskControl } from "./tasks.ts";

/** A photo of up to this many bytes is decoded in less time than a second libvips takes to start. */
const SMALL_PHOTO_BYTES = 1_000_000;

/** These go where the decoder is. */
const DECODING = [
  "describePhoto",
  "readMaskFile",
  "readOriginal",
  "exportToFile",
  "exportToMemory",
];

type RunByName = (name: string, input: unknown, control?: TaskControl) => Promise<unknown>;

/**
 * Starts two threads, which load the detector at once. Meanwhile the calling thread decodes both
 * photos, if they are small. It also fits, and warms the fitter while one thread matches.
 */
export async function startThreadsFor(
  photos: readonly string[],
  willFit: boolean,
): Promise<RunTask> {
  const pool = new WorkerPool(2);
  // Whatever fails here fails again, with a message, when the work is really asked for.
  Promise.all(forBoth(() => pool.run("loadDetector", undefined))).catch(() => {});
  const files = await Promise.all(photos.map(statOrNull));
  const areSmall = files.every((file) => (file?.size ?? 0) <= SMALL_PHOTO_BYTES);
  const [here, there] = [runHere, pool.run] as RunByName[];

  const run: RunByName = async (name, input, control) => {
    if (name === "fit" || name === "motion" || (areSmall && DECODING.includes(name)))
      return here(name, input, control);
    if (areSmall && name === "detect") {
      const search = input as PhotoSearch;
      return there(name, { ...search, grey: await runHere("readGrey", search) }, control);
    }
    if (willFit && name === "match") {
      import("./warm-up.ts").then(({ warmUp }) => warmUp("fitting")).catch(() => {});
    }
    return there(name, input, control);
  };
  return run as RunTask;
}
