import { WorkerPool } from "./pool.ts";

let pool: WorkerPool | undefined;

/** A command's two threads for two photos. The first call starts them, and they load the detector. */
export function detectorPool(): WorkerPool {
  if (pool) return pool;
  pool = new WorkerPool(2);
  // Whatever fails here fails again, with a message, when the work is really asked for.
  for (let photo = 0; photo < 2; photo++) pool.run("loadDetector", undefined).catch(() => {});
  return pool;
}
