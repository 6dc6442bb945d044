/** The slow steps of a clip. They take and give plain data, so that the host can run them on threads. */
export interface ClipOperations {
  /** How many steps can run at once. */
  readonly threads: number;
}
