import type { PairDocument } from "../../core/project/document.ts";
import { InputError } from "../../core/input-error.ts";
import type { JobControl } from "../api/client.ts";
import type { Edit, EditedPair } from "../state/edited-pair.svelte.ts";
import { task } from "../state/task.svelte.ts";

/** An edit that needs the host, and so takes time. */
export type Revision = (document: PairDocument, control: JobControl) => Promise<PairDocument>;

/**
 * Makes a slow edit while the window stays in use. If the user edits meanwhile, the work is done
 * again on what they made, so that neither edit is lost. False if it was cancelled.
 */
export async function revise(pair: EditedPair, step: Edit, revision: Revision): Promise<boolean> {
  const work = async (control: JobControl): Promise<boolean> => {
    for (;;) {
      const before = pair.document;
      const after = await revision(before, control);
      if (pair.document === before) {
        pair.edit(step, after);
        return true;
      }
      if (pair.document.ids !== before.ids) {
        throw new InputError(
          "Matches were added or deleted meanwhile, so nothing was done. Try again.",
        );
      }
    }
  };
  return (await task.run(step.description, work, "edit")) ?? false;
}
