/** Prints the accuracy tables as Markdown: npm run bench:accuracy -- <data folder> */
import { Command, Option } from "commander";
import { InputError } from "../../../core/input-error.ts";
import { wholeNumber } from "../../../host/cli/options.ts";
import { Bench } from "./bench.ts";
import { REAL_SETS } from "./real-sets.ts";
import { ablation } from "./sections/ablation.ts";
import { adelaide, paperTables } from "./sections/adelaide.ts";
import { autoModel } from "./sections/auto-model.ts";
import { clips, generatedClips } from "./sections/clips.ts";
import { corrections } from "./sections/corrections.ts";
import { degenerate } from "./sections/degenerate.ts";
import { doubt } from "./sections/doubt.ts";
import { everyday } from "./sections/everyday.ts";
import { findMore } from "./sections/find-more.ts";
import { generated, invariance } from "./sections/generated.ts";
import { hopkins } from "./sections/hopkins.ts";
import { lines } from "./sections/lines.ts";
import { locks } from "./sections/locks.ts";
import { masks } from "./sections/masks.ts";
import { motion } from "./sections/motion.ts";
import { movers } from "./sections/movers.ts";
import { offPlane } from "./sections/off-plane.ts";
import { large, points } from "./sections/other-sets.ts";
import { ownMatches } from "./sections/own-matches.ts";
import { paperGap } from "./sections/paper-gap.ts";
import { paperHopkins, paperLines, paperMethod } from "./sections/paper-method.ts";
import { real } from "./sections/real.ts";
import { trackGaps } from "./sections/track-gaps.ts";
import { viewpoints } from "./sections/viewpoints.ts";

/** The paper's method comes last: it is fitted with many values of K, and takes most of the time. */
const SECTIONS = {
  real,
  movers,
  corrections,
  clips,
  "generated-clips": generatedClips,
  everyday,
  motion,
  "auto-model": autoModel,
  adelaide,
  "paper-tables": paperTables,
  hopkins,
  "track-gaps": trackGaps,
  lines,
  points,
  large,
  doubt,
  "off-plane": offPlane,
  locks,
  generated,
  invariance,
  degenerate,
  "own-matches": ownMatches,
  masks,
  viewpoints,
  "find-more": findMore,
  ablation,
  "paper-method": paperMethod,
  "paper-hopkins": paperHopkins,
  "paper-lines": paperLines,
  "paper-gap": paperGap,
};

const command = new Command("npm run bench:accuracy --")
  .argument("<data folder>", "holds real/, adelaide/, hopkins/, points/ and large/")
  .addOption(new Option("--only <sections...>", "print only these").choices(Object.keys(SECTIONS)))
  .addOption(
    new Option("--sets <sets...>", "in real and ablation, only these").choices(
      Object.keys(REAL_SETS),
    ),
  )
  .option("--runs <N>", "shakes of each real scene, and seeds for the others", wholeNumber(1), 10)
  .parse();
const { only = Object.keys(SECTIONS), runs, sets } = command.opts();
const bench = new Bench(command.args[0], runs, sets);

console.log(`Errors are percentages of mislabelled points: means over ${runs} shakes or seeds.\n`);
for (const name of only) {
  try {
    console.log(await SECTIONS[name](bench));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`Skipped ${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
// The image decoder's threads would keep the process alive.
process.stdout.write("", () => process.exit());
