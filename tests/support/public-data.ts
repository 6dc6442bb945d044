import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";

/** The public data sets are not ours to ship. Tests that need them skip when they are absent. */
const DATA_FOLDER = resolve(
  process.env.PAIRFIT_DATA ?? join(import.meta.dirname, "../../../shared/data"),
);

export const hasPublicData = existsSync(DATA_FOLDER);

if (!hasPublicData) {
  if (process.env.PAIRFIT_DATA)
    throw new Error(`PAIRFIT_DATA names ${DATA_FOLDER}, which is absent.`);
  console.warn(`Skipping tests on public data: ${DATA_FOLDER} is absent (set PAIRFIT_DATA).`);
}

export const publicData = (...parts: string[]) => join(DATA_FOLDER, ...parts);

/** The names in a folder of it. A loop over none would check nothing, so that is an error. */
export function publicNames(folder: string, pattern = /\.\w+$/) {
  const names = readdirSync(publicData(folder)).filter((name) => pattern.test(name));
  if (names.length === 0) throw new Error(`${publicData(folder)} has no file like ${pattern}.`);
  return names;
}
