import { readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { maskSceneOf } from "../../../../core/pipeline/pipeline.ts";
import { assignLabel } from "../../../../core/project/label-edits.ts";
import { rowsLabelled } from "../../../../core/project/rows.ts";
import { median } from "../../../../core/order-statistics.ts";
import { sourceAt } from "../../../../host/storage/files/disk.ts";
import { loadOnePair } from "../../../../host/storage/load-pair.ts";
import { WorkerPool } from "../../../../host/workers/pool.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";

const SCENES = ["bus-10-12", "blackswan-10-12"];

export async function masks({ data, scratch, runs }: Setting) {
  for (const scene of SCENES) {
    const folder = join(data, "real/video", scene);
    const photos = (await readdir(folder)).filter((name) => name.startsWith("view"));
    const output = ["-o", join(scratch, `${scene}.pairfit`)];
    await runProbed([
      CLI,
      "fit",
      ...photos.map((name) => join(folder, name)),
      "--model",
      "fundamental",
      ...output,
    ]);
  }
  const times = { "On a new thread": [], "The next pair": [], "After an edit": [] };
  for (let run = 0; run < runs; run++) {
    const pool = new WorkerPool(1, join(dirname(CLI), "worker.js"));
    const pairs = [];
    for (const scene of SCENES) {
      pairs.push(
        await loadOnePair(pool.run, {
          data: sourceAt(join(scratch, `${scene}.pairfit`)),
          photos: [],
        }),
      );
    }
    const [, { document, photos }] = pairs;
    const edited = {
      photos,
      document: assignLabel(document, rowsLabelled(document.labels, 2).slice(0, 20), 0),
    };
    for (const [index, pair] of [...pairs, edited].entries()) {
      const start = performance.now();
      await pool.run("maskOutlines", { photos: pair.photos, scene: maskSceneOf(pair.document) });
      Object.values(times)[index].push(performance.now() - start);
    }
    await pool.close();
  }
  return section(
    "Both masks of 854 × 480 photos",
    "On one thread that has opened the photos, decoding included. Target: 500 ms.",
    ["When", "Time, ms"],
    Object.entries(times).map(([when, each]) => [when, fixed(median(each), 0)]),
  );
}
