/**
 * Instances of a kernel that a thread uses again and again. Each WebAssembly memory reserves 8 GiB
 * of addresses until it is collected, and Electron's V8 sandbox has room for under 128.
 */
import { instantiate, type Kernel } from "./instantiate.ts";

export class InstancePool<Exports extends Kernel> {
  private readonly idle: Exports[] = [];
  /** Those taken during the innermost `lendDuring`. */
  private lent: Exports[] | null = null;

  constructor(private readonly wasmBase64: string) {}

  /** What `work` takes comes back when it ends, so its result must hold no view of their memory. */
  lendDuring<Result>(work: () => Result): Result {
    const outer = this.lent;
    const lent: Exports[] = (this.lent = []);
    try {
      return work();
    } finally {
      // The next work asks in the same order, and so finds each memory at about the size it needs.
      this.idle.push(...lent.reverse());
      this.lent = outer;
    }
  }

  /** An instance whose memory holds anything. Outside `lendDuring` it is the caller's to keep. */
  take(): Exports {
    const instance = this.idle.pop() ?? instantiate<Exports>(this.wasmBase64);
    this.lent?.push(instance);
    return instance;
  }
}
