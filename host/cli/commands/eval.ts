import { type Command, Option } from "commander";
import { counted } from "../../../core/counting.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import { InputError } from "../../../core/input-error.ts";
import { print, printError, printJson } from "../terminal.ts";
import {
  fitOptions,
  fitSettingsFrom,
  modelOption,
  readOptions,
  readOptionsFrom,
  wholeNumber,
} from "../options.ts";

interface EvalFlags extends ReadOptions, Partial<FitSettings> {
  readonly runs: number;
  readonly knownCount?: boolean;
  readonly json?: boolean;
}

export function addEvalCommand(program: Command): void {
  const command = program
    .command("eval")
    .description("fit labelled files afresh, and print the share of wrong labels")
    .argument("<inputs...>", "labelled files, or folders of them")
    .addOption(modelOption().makeOptionMandatory())
    .addOption(
      new Option("--known-count", "tell the fit the true number of structures").conflicts("count"),
    )
    .option("--runs <N>", "fit each scene with the seeds 0 to N-1", wholeNumber(1, 10_000), 1)
    .option("--json", "print the result as JSON")
    .action(evaluate);
  const allButSeed = fitOptions().filter((option) => option.name() !== "seed");
  for (const option of [...allButSeed, ...readOptions()]) command.addOption(option);
}

async function evaluate(inputs: string[], flags: EvalFlags): Promise<void> {
  const { describeEvaluation, readLabelledScenes, runEvaluation } =
    await import("../evaluation.ts");
  const { runs, knownCount } = flags;
  const auto = flags.model === "auto";
  const faults: string[] = [];
  const onFault = ({ message }: InputError): void => {
    faults.push(message);
    printError(message);
  };
  const scenes = await readLabelledScenes(inputs, readOptionsFrom(flags), onFault);
  const options = { runs, knownCount, auto };
  const evaluation = await runEvaluation(scenes, fitSettingsFrom(flags), options, onFault);
  if (evaluation.scenes.length === 0) throw new InputError("Nothing could be evaluated.");
  if (flags.json) printJson({ ...evaluation, ...(faults.length > 0 && { errors: faults }) });
  else print(describeEvaluation(evaluation));
  if (faults.length > 0) {
    throw new InputError(`The mean leaves out ${counted(faults.length, "input")}, named above.`);
  }
}
