/** Prints speed and memory beside native OpenCV's, as Markdown: npm run bench -- <data folder> */
import { Command, Option } from "commander";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { wholeNumber } from "../../../host/cli/options.ts";
import { batch } from "./benchmarks/batch.ts";
import { clipLength, clipSpeed } from "./benchmarks/clips.ts";
import { coldStart, coldStartWithMask } from "./benchmarks/cold-start.ts";
import { correctMatches } from "./benchmarks/correct-matches.ts";
import { givenCount } from "./benchmarks/given-count.ts";
import { largePhotos } from "./benchmarks/large-photos.ts";
import { masks } from "./benchmarks/masks.ts";
import { paperMethod } from "./benchmarks/paper-method.ts";
import { residualLoop } from "./benchmarks/residual-loop.ts";
import { scalingWithMasks } from "./benchmarks/scaling-with-masks.ts";
import { scaling } from "./benchmarks/scaling.ts";
import { sift } from "./benchmarks/sift.ts";
import { startUp } from "./benchmarks/start-up.ts";
import { motions, planes } from "./benchmarks/warm-fits.ts";
import { native } from "./native.ts";

const BENCHMARKS = {
  planes,
  motions,
  "residual-loop": residualLoop,
  sift,
  "correct-matches": correctMatches,
  masks,
  scaling,
  "scaling-with-masks": scalingWithMasks,
  "given-count": givenCount,
  "paper-method": paperMethod,
  "large-photos": largePhotos,
  batch,
  clips: clipSpeed,
  "long-clips": clipLength,
  "start-up": startUp,
  "cold-start": coldStart,
  "cold-start-with-mask": coldStartWithMask,
};

const command = new Command("npm run bench --")
  .argument("<data folder>", "holds adelaide/, pairs/, large/ and real/")
  .addOption(new Option("--only <names...>", "run only these").choices(Object.keys(BENCHMARKS)))
  .option("--runs <N>", "take the median of N timed runs", wholeNumber(1), 5)
  .parse();
const { only = Object.keys(BENCHMARKS), runs } = command.opts();
const [data] = command.args;
if (!existsSync(join(data, "adelaide"))) command.error(`${data} has no folder named adelaide.`);

// Node 20 parses every root certificate as it starts if extra ones are named, as few users do.
delete process.env.NODE_EXTRA_CA_CERTS;

const scratch = await mkdtemp(join(tmpdir(), "pairfit-bench-"));
try {
  const machine = `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`;
  console.log(
    `${machine}, OpenCV ${native("version")} on one thread unless said. Medians of ${runs} runs.\n`,
  );
  for (const name of only) console.log(await BENCHMARKS[name]({ data, scratch, runs }));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await rm(scratch, { recursive: true });
}
