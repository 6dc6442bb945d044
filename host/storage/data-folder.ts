import envPaths from "env-paths";
import { resolve } from "node:path";

/** Where drafts and the list of recent files are kept. */
export function defaultDataFolder(): string {
  return resolve(process.env.PAIRFIT_HOME || envPaths("pairfit", { suffix: "" }).data);
}
