/** Runs work one piece at a time, in the order in which it was handed in, whatever fails. */
export class InOrder {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = result.catch(() => {});
    return result;
  }

  /** Settles when all that was handed in so far has. */
  async drained(): Promise<void> {
    await this.last;
  }
}
