import type { PairDocument } from "../../../core/project/document.ts";
import { FORMATS } from "../../../core/formats/formats.ts";

/** By name, the refusals of these formats that only slow geometry finds. */
export async function tryFormats(input: {
  document: PairDocument;
  names: readonly string[];
}): Promise<Record<string, string | null>> {
  const refusals: Record<string, string | null> = {};
  for (const format of FORMATS.filter(({ name }) => input.names.includes(name))) {
    refusals[format.name] = (await format.refusesOnTrial?.(input.document)) ?? null;
  }
  return refusals;
}
