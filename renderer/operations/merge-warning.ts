import type { PairDocument } from "../../core/project/document.ts";
import { mergeHarm } from "../../core/project/merge-harm.ts";
import { nameOf } from "../../core/project/palette.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { distance } from "../wording.ts";

/** Warns if the last edit merged structures of `earlier` under a model that fits them badly. True if so. */
export function warnOfBadMerge(pair: EditedPair, earlier: PairDocument, into: number): boolean {
  const { document } = pair;
  const parts = earlier.structures.filter(
    ({ label }) => label === into || !document.structures.some((it) => it.label === label),
  );
  const labels = parts.map(({ label }) => label);
  const harm = parts.length > 1 && mergeHarm(earlier, labels, document, into);
  if (!harm) return false;
  const name = nameOf(earlier.model, parts[labels.indexOf(harm.label)]);
  notices.warn(
    `The merged model fits ${name} much worse: its median residual rose from ` +
      `${distance(document, harm.before)} to ${distance(document, harm.after)}.`,
    { label: "Undo the merge", accept: () => pair.undo() },
  );
  return true;
}
