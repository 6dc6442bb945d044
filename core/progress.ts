export interface Progress {
  /** What is being done, fit to show: "Finding keypoints". */
  readonly stage: string;
  /** The share of the whole job that is done, from 0 to 1. */
  readonly fraction: number;
}

export type ReportProgress = (progress: Progress) => void;
