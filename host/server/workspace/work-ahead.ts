import { isDeepStrictEqual } from "node:util";

/** The matches and the fit of two pairs: the next, and the one that is just being opened. */
const RESULTS_KEPT = 4;

/** Results that were begun before the window asked for them. Each is found by its whole input. */
export class WorkAhead {
  /** The project of the folder's pair whose photos were last matched ahead, and so are sound. */
  matched: string | null = null;
  private results: { input: unknown; output: Promise<unknown> }[] = [];
  private current = new AbortController();

  /** Ends the work that is under way, and gives the signal for what takes its place. */
  restart(): AbortSignal {
    this.current.abort();
    this.current = new AbortController();
    return this.current.signal;
  }

  keep<Output>(input: unknown, output: Promise<Output>): Promise<Output> {
    this.results = [...this.results, { input, output }].slice(-RESULTS_KEPT);
    return output;
  }

  /** Waits for the result that was begun for this input. If none was, or it failed, does `work`. */
  async take<Output>(input: unknown, work: () => Promise<Output>): Promise<Output> {
    const begun = this.results.findLast((result) => isDeepStrictEqual(result.input, input));
    this.results = this.results.filter((result) => result !== begun);
    return begun ? (begun.output as Promise<Output>).catch(work) : work();
  }
}
