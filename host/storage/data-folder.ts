import envPaths from "env-paths";
import { join, resolve } from "node:path";

const USUAL = envPaths("pairfit", { suffix: "" });

/** Where drafts and the list of recent files are kept. */
export function defaultDataFolder(): string {
  return resolve(process.env.PAIRFIT_HOME || USUAL.data);
}

/** Where photos' features are kept, or null for nowhere. They follow a data folder that was moved. */
export function featureFolder(dataFolder = defaultDataFolder()): string | null {
  const chosen = process.env.PAIRFIT_CACHE;
  if (chosen) return chosen === "off" ? null : resolve(chosen);
  return join(dataFolder === resolve(USUAL.data) ? USUAL.cache : dataFolder, "features");
}
