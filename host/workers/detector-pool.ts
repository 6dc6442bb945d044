import { WorkerPool } from "./pool.ts";

/** For a thread's short-lived objects. V8's larger default only costs memory here. */
const YOUNG_MEGABYTES = 6;

let pool: WorkerPool | undefined;

/** A command's two threads for two photos. The first call starts them, and they load the detector. */
export function detectorPool(): WorkerPool {
  if (pool) return pool;
  pool = new WorkerPool(2, undefined, { maxYoungGenerationSizeMb: YOUNG_MEGABYTES });
  // Whatever fails here fails again, with a message, when the work is really asked for.
  for (let photo = 0; photo < 2; photo++) pool.run("loadDetector", undefined).catch(() => {});
  return pool;
}
