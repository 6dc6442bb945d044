import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { DEMOS } from "../../core/scenes/demos.ts";
import { demoCardPath } from "../../host/built-folder.ts";
import { WorkerPool, workerScript } from "../../host/workers/pool.ts";
import { ROOT } from "../setup/run.mjs";

/** The longest side in pixels: sharp on a HiDPI screen. */
const SIDE = 480;

/** The built host draws the start page's pictures now, which takes seconds, and not at each start. */
export async function buildDemoCards(): Promise<void> {
  const built = join(ROOT, "dist");
  const pool = new WorkerPool(2, workerScript(built));
  const draw = async (id: string): Promise<void> => {
    const pair = await pool.run("previewDemo", { id, width: SIDE });
    const { bytes } = await pool.run("renderThumbnail", { pair, longestSide: SIDE });
    const path = demoCardPath(built, id);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytes);
  };
  await Promise.all(DEMOS.map(({ id }) => draw(id))).finally(() => pool.close());
}
