import { Option } from "commander";
import { MODEL_REQUESTS } from "../../../core/geometry/model-name.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings, METHOD_NAMES } from "../../../core/hf/settings.ts";
import { numberBetween, wholeNumber } from "./parse-number.ts";

export function modelOption(): Option {
  return new Option("--model <model>", "what each structure is; auto has it chosen").choices(
    MODEL_REQUESTS,
  );
}

/** One option for each field of `FitSettings`, under the field's name. */
export function fitOptions(): Option[] {
  return [
    new Option("--method <method>", "the default pipeline, or HF as published")
      .choices(METHOD_NAMES)
      .default(DEFAULT_FIT_SETTINGS.method),
    new Option("--count <K>", "the number of structures (default: found from the data)").argParser(
      wholeNumber(1, 1000),
    ),
    new Option("--seed <N>", "the seed of the random sampling")
      .argParser(wholeNumber(0, 2 ** 32 - 1))
      .default(DEFAULT_FIT_SETTINGS.seed),
    new Option("--detail <D>", "hf: from -1 for fewer structures to 1 for more")
      .argParser(numberBetween(-1, 1))
      .default(DEFAULT_FIT_SETTINGS.detail),
    new Option("--hypotheses <N>", "hypotheses to draw (default: the method's choice)").argParser(
      wholeNumber(1, 1_000_000),
    ),
    new Option("--ikose-rank <K>", "paper: IKOSE's K (default: 10% of the points)").argParser(
      wholeNumber(1),
    ),
    new Option("--max-structures <C>", "paper: the most structures to consider")
      .argParser(wholeNumber(1, 1000))
      .default(DEFAULT_FIT_SETTINGS.maxStructures),
  ].map((option) => option.helpGroup("Fitting:"));
}

export function fitSettingsFrom(flags: Partial<FitSettings>): FitSettings {
  const { method, seed, count, detail, hypotheses, ikoseRank, maxStructures } = {
    ...DEFAULT_FIT_SETTINGS,
    ...flags,
  };
  return { method, seed, count, detail, hypotheses, ikoseRank, maxStructures };
}
