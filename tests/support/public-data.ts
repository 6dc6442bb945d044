import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** The public data sets are not ours to ship. Tests that need them skip when they are absent. */
const DATA_FOLDER = resolve(
  process.env.PAIRFIT_DATA ?? join(import.meta.dirname, "../../../shared/data"),
);

export const hasPublicData = existsSync(DATA_FOLDER);

if (!hasPublicData) {
  console.warn(`Skipping tests on public data: ${DATA_FOLDER} is absent (set PAIRFIT_DATA).`);
}

export const publicData = (...parts: string[]) => join(DATA_FOLDER, ...parts);
