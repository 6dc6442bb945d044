import { exportOffers } from "../workspace/exports.ts";
import { listFolder, moveEntry, recordStructures } from "../workspace/folders.ts";
import { addPhoto, open } from "../workspace/open.ts";
import { summariseEntry } from "../workspace/overview.ts";
import { start } from "../workspace/start.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Calls } from "./contract.ts";
import type { RunningJobs } from "./running-jobs.ts";

type CallHandlers = {
  [Name in keyof Calls]: (input: Calls[Name]["input"]) => Promise<Calls[Name]["output"]>;
};

export function callHandlers(workspace: Workspace, jobs: RunningJobs): CallHandlers {
  const { drafts, grants, pairs, picker } = workspace;
  const nothing = (): Record<string, never> => ({});
  return {
    start: () => start(workspace),
    browse: ({ folder }) => picker.browse(folder),
    nameFile: (input) => picker.nameFile(input),
    open: (input) => open(workspace, input),
    listFolder: ({ folder }) => listFolder(workspace, folder),
    summariseEntry: ({ entry }) => summariseEntry(workspace, entry),
    recordStructures: ({ folder }) => recordStructures(workspace, folder).then(nothing),
    moveEntry: (input) => moveEntry(workspace, input).then(nothing),
    save: (input) => pairs.save(input),
    saveAs: (input) => pairs.saveAs(input),
    edit: (input) => pairs.edit(input),
    isOutdated: ({ pair }) => pairs.isOutdated(pair),
    close: ({ pair }) => pairs.close(pair).then(nothing),
    discardDraft: ({ draft }) => drafts.discard(grants.get(draft, "draft").path).then(nothing),
    addPhoto: ({ file }) => addPhoto(workspace, file),
    exportOffers: (input) => exportOffers(workspace, input),
    cancel: async ({ job }) => {
      jobs.cancel(job);
      return nothing();
    },
  };
}
