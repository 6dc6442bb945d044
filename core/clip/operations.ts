import type { StepRequest } from "./steps.ts";

/** Where the slow steps of a clip run. */
export interface ClipOperations {
  /** How many steps can run at once. */
  readonly threads: number;
  /** Gives what `performStep` does. */
  perform(request: StepRequest): Promise<unknown>;
}
