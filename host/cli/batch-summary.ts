/** `summary.csv`: one row for each pair of a batch. */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import Papa from "papaparse";
import { motionOf, type SceneMotion, whyNoMotion } from "../../core/motion/scene.ts";
import { motionCaveats } from "../../core/motion/wording.ts";
import { checkDestination, writeFiles } from "../storage/overwrite.ts";
import type { Outcome } from "../workers/batch-pair.ts";

/** These follow `message`, in a table in which any pair has a motion. */
const MOTION_COLUMNS = ["focal", "focalSource", "degrees", "tx", "ty", "tz", "motion"] as const;

type MotionCells = Record<(typeof MOTION_COLUMNS)[number], string | number | undefined>;

/** The camera's motion, which is the background's. */
function motionCells(found?: SceneMotion | null): Partial<MotionCells> {
  if (!found?.calibration) return {};
  const label = found.background ?? 1;
  const motion = motionOf(found, label);
  if (!motion) return { motion: whyNoMotion(found, label) };
  const [tx, ty, tz] = motion.direction?.map((value) => Number(value.toFixed(5))) ?? [];
  return {
    focal: Number(found.calibration.cameras[0].focal.toPrecision(6)),
    focalSource: found.calibration.source,
    degrees: Number(motion.degrees.toFixed(3)),
    tx,
    ty,
    tz,
    motion: [motion.words, ...motionCaveats(motion)].join(" "),
  };
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

const COLUMNS = [
  "pair",
  "status",
  "model",
  "matches",
  "structures",
  "outliers",
  "matchMs",
  "fitMs",
  "message",
] as const;

/** Each shard has a table of its own, so that no two processes write one file. Gives its path. */
export async function writeSummary(
  folder: string,
  outcomes: readonly Outcome[],
  { shard, overwrite }: { shard?: Shard; overwrite?: boolean },
): Promise<string> {
  const path = summaryPath(folder, shard);
  const cells = outcomes.map(({ motion, ...outcome }) => ({ ...outcome, ...motionCells(motion) }));
  const columns = [...COLUMNS, ...(cells.some(({ motion }) => motion) ? MOTION_COLUMNS : [])];
  const rows = cells.map((row) => columns.map((column) => row[column]));
  // A spreadsheet would run a name that starts like a formula.
  const text = Papa.unparse([columns, ...rows], { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ });
  await writeFiles([{ path, bytes: Buffer.from(`${text}\n`) }], { inputs: [], overwrite });
  return path;
}

/** Throws if the table could not be written. */
export function checkSummaryPlace(
  folder: string,
  { shard, overwrite }: { shard?: Shard; overwrite?: boolean },
): Promise<void> {
  return checkDestination(summaryPath(folder, shard), { inputs: [], overwrite });
}

function summaryPath(folder: string, shard?: Shard): string {
  return join(folder, shard ? `summary-${shard.index}-of-${shard.count}.csv` : "summary.csv");
}

/** Whether the folder holds the results of a batch. */
export async function holdsSummary(folder: string): Promise<boolean> {
  const name = (await readdir(folder).catch(() => [])).find((one) => /^summary.*\.csv$/.test(one));
  const text = name ? await readFile(join(folder, name), "utf8").catch(() => "") : "";
  return text.startsWith(COLUMNS.join(","));
}
