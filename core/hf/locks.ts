/** What a fit must know of the user's corrections. */
export interface Locks {
  /** The current label of every row. The unlocked ones tell which structure a locked label means. */
  readonly labels: Int32Array;
  /** 1 for each row that must keep its label. */
  readonly locked: Uint8Array;
}
