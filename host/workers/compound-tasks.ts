/** Tasks that run other tasks on their own thread, and so lie above the list of those. */
export const COMPOUND_TASKS = {
  processBatchItem: async () => (await import("../cli/batch/batch-task.ts")).processOnThread,
  warmUp: async () => (await import("./warm-up.ts")).warmUp,
  drawRehearsalPhoto: async () => (await import("./warm-up.ts")).drawRehearsalPhoto,
};
