import type { PairDocument } from "../../core/project/document.ts";
import type { JobControl } from "../api/client.ts";
import type { Edit, EditedPair } from "../state/edited-pair.svelte.ts";
import { task } from "../state/task.svelte.ts";

/** An edit that needs the host, and so takes time. It may be given other rows than it began with. */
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
    }
  };
  return (await task.run(step.description, work, "edit")) ?? false;
}
