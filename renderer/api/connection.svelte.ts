/** A page in a browser outlives its server, and goes on when that is back. */
class Connection {
  /** From a request that the server did not answer, or refused as a stranger's, to the next answer. */
  isLost = $state(false);
  /** An effect that reads this runs again whenever the server has come back. */
  reconnections = $state(0);

  /** To be told the outcome of every request; null if there was no response. */
  record(response: Response | null): void {
    const isLost = response === null || response.status === 401;
    if (this.isLost && !isLost) this.reconnections++;
    this.isLost = isLost;
  }

  /** Whether the server answers now. */
  async check(): Promise<boolean> {
    this.record(await fetch("/", { method: "HEAD" }).catch(() => null));
    return !this.isLost;
  }
}

export const connection = new Connection();
