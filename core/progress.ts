export interface Progress {
  /** What is being done, fit to show: "Finding keypoints". */
  readonly stage: string;
  /** The share of the whole job that is done, from 0 to 1. */
  readonly fraction: number;
}

export type ReportProgress = (progress: Progress) => void;

/** How the caller of slow work cancels it and follows it. */
export interface Control {
  readonly signal?: AbortSignal;
  readonly onProgress?: ReportProgress;
}

/** The control for a step that takes up the part of a job between two fractions. */
export function stepOf({ signal, onProgress }: Control, from: number, to: number): Control {
  return {
    signal,
    onProgress: ({ stage, fraction }) =>
      onProgress?.({ stage, fraction: from + fraction * (to - from) }),
  };
}
