import type { ReportProgress } from "../../core/progress.ts";

/**
 * The slow work, by name. A task takes and gives only what can be posted between threads, and is
 * loaded when it is first run, so that no thread pays for a library that it does not use.
 */
const TASKS = {
  describePhoto: async () => (await import("../pairs/photo-file.ts")).describePhoto,
  renderPicture: async () => (await import("../pairs/photo-file.ts")).renderPicture,
  loadData: async () => (await import("../pairs/load-data.ts")).loadData,
  loadDemo: async () => (await import("../pairs/demo.ts")).loadDemo,
  previewDemo: async () => (await import("../pairs/demo.ts")).previewDemo,
  renderThumbnail: async () => (await import("../pairs/thumbnail.ts")).renderThumbnail,
  glanceAtProject: async () => (await import("../folders/glance.ts")).glanceAtProject,
  exportToFile: async () => (await import("../pairs/export.ts")).exportToFile,
  exportToMemory: async () => (await import("../pairs/export.ts")).exportToMemory,
  detect: async () => (await import("../pairs/feature-tasks.ts")).detect,
  match: async () => (await import("../pairs/feature-tasks.ts")).match,
  findMore: async () => (await import("../pairs/feature-tasks.ts")).findMore,
  snap: async () => (await import("../pairs/feature-tasks.ts")).snap,
  fit: async () => (await import("../pairs/fit-tasks.ts")).fit,
  chooseModel: async () => (await import("../pairs/fit-tasks.ts")).chooseModel,
  explain: async () => (await import("../pairs/fit-tasks.ts")).explain,
  grow: async () => (await import("../pairs/fit-tasks.ts")).grow,
  processBatchItem: async () => (await import("../batch/batch-task.ts")).processOnThread,
  warmUp: async () => (await import("./warm-up.ts")).warmUp,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export interface TaskControl {
  readonly signal?: AbortSignal;
  readonly onProgress?: ReportProgress;
}

/** Code that takes one of these does not care on which thread the work is done. */
export type RunTask = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  control?: TaskControl,
) => Promise<TaskOutput<Name>>;

/** Runs a task on the calling thread, where it cannot be cancelled. */
export const runHere = (async (name: TaskName, input: never, control?: TaskControl) => {
  const task: (input: never, onProgress: ReportProgress) => unknown = await TASKS[name]();
  return task(input, control?.onProgress ?? (() => {}));
}) as RunTask;

/** The control for a step that takes up the part of a job between two fractions. */
export function stepOf({ signal, onProgress }: TaskControl, from: number, to: number): TaskControl {
  return {
    signal,
    onProgress: ({ stage, fraction }) =>
      onProgress?.({ stage, fraction: from + fraction * (to - from) }),
  };
}
