export interface BatchItem {
  /** Unique in the batch. Its results are named after it, and it may lead into sub-folders. */
  readonly title: string;
  /** Two photos, or a file of matches. */
  readonly files: readonly string[];
  /** Which pair, of a file that holds several. */
  readonly pair?: string;
}
