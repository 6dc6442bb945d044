import type { Control, ReportProgress } from "../../core/progress.ts";

/**
 * The slow work, by name. A task takes and gives only what can be posted between threads, and is
 * loaded when it is first run, so that no thread pays for a library that it does not use.
 */
export const TASKS = {
  describePhoto: async () => (await import("../storage/photos/photo-file.ts")).describePhoto,
  renderPicture: async () => (await import("../storage/photos/photo-file.ts")).renderPicture,
  findPhotoOrder: async () => (await import("../storage/photos/photo-order.ts")).findPhotoOrder,
  loadData: async () => (await import("../storage/load-data.ts")).loadData,
  loadReference: async () => (await import("../storage/load-labels.ts")).loadReference,
  loadMasks: async () => (await import("../storage/load-masks.ts")).loadMasks,
  loadDemo: async () => (await import("../storage/load-demo.ts")).loadDemo,
  renderThumbnail: async () => (await import("../storage/render-export.ts")).renderThumbnail,
  renderExport: async () => (await import("../storage/render-export.ts")).renderExport,
  readMaskFile: async () => (await import("../storage/photos/mask-file.ts")).readMaskFile,
  jpegCopyOf: async () => (await import("../storage/photos/jpeg-copy.ts")).jpegCopyOf,
  tryFormats: async () => (await import("../storage/render-export.ts")).tryFormats,
  decodeFrame: async () => (await import("./mask-tasks.ts")).decodeFrame,
  writeMaskFiles: async () => (await import("../storage/clips/mask-folder.ts")).writeMaskFiles,
  renderClipExport: async () => (await import("../storage/clips/export-clip.ts")).renderClipExport,
  writeDatabase: async () =>
    (await import("../../core/formats/colmap/write-database.ts")).writeDatabase,
  loadDetector: async () => (await import("./detect-tasks.ts")).loadDetector,
  readGrey: async () => (await import("./detect-tasks.ts")).readGrey,
  detect: async () => (await import("./detect-tasks.ts")).detect,
  match: async () => (await import("./detect-tasks.ts")).match,
  readSourceImage: async () => (await import("./match-tasks.ts")).readSourceImage,
  detectView: async () => (await import("./match-tasks.ts")).detectView,
  nearest: async () => (await import("./detect-tasks.ts")).nearest,
  seeds: async () => (await import("./match-tasks.ts")).seeds,
  verifyPlane: async () => (await import("./match-tasks.ts")).verifyPlane,
  findMore: async () => (await import("./match-tasks.ts")).findMore,
  isInverted: async () => (await import("./match-tasks.ts")).isInverted,
  snap: async () => (await import("./match-tasks.ts")).snap,
  preparePhotos: async () => (await import("./mask-tasks.ts")).preparePhotos,
  isUnmoved: async () => (await import("./mask-tasks.ts")).isUnmoved,
  findMovers: async () => (await import("./mask-tasks.ts")).findMovers,
  fullSizeMasks: async () => (await import("./mask-tasks.ts")).fullSizeMasks,
  maskOutlines: async () => (await import("./mask-tasks.ts")).maskOutlines,
  maskRuns: async () => (await import("./mask-tasks.ts")).maskRuns,
  fillStroke: async () => (await import("./mask-tasks.ts")).fillStroke,
  stroke: async () => (await import("./mask-tasks.ts")).stroke,
  rehearseStroke: async () => (await import("./mask-tasks.ts")).rehearseStroke,
  fit: async () => (await import("./fit-tasks.ts")).fit,
  chooseModel: async () => (await import("./fit-tasks.ts")).chooseModel,
  explain: async () => (await import("./fit-tasks.ts")).explain,
  ransac: async () => (await import("../../core/geometry/sequential-ransac.ts")).sequentialRansac,
  motion: async () => (await import("../../core/motion/recover-motion.ts")).recoverMotion,
  grow: async () => (await import("./fit-tasks.ts")).grow,
  clipStep: async () => (await import("../../core/clip/steps.ts")).performStep,
};

type Tasks = Record<string, () => Promise<(input: never, onProgress: ReportProgress) => unknown>>;
type Task<Table extends Tasks, Name extends keyof Table> = Awaited<ReturnType<Table[Name]>>;

export type Runner<Table extends Tasks> = <Name extends keyof Table>(
  name: Name,
  input: Parameters<Task<Table, Name>>[0],
  control?: Control,
) => Promise<Awaited<ReturnType<Task<Table, Name>>>>;

/** Code that takes one of these does not care on which thread the work is done. */
export type RunTask = Runner<typeof TASKS>;

/** Runs tasks on the calling thread, where they cannot be cancelled. */
export function runnerOf<Table extends Tasks>(tasks: Table): Runner<Table> {
  return (async (name: string, input: never, control?: Control) =>
    (await tasks[name]())(input, control?.onProgress ?? (() => {}))) as Runner<Table>;
}

export const runHere: RunTask = runnerOf(TASKS);
