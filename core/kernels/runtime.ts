/** Instantiates the compiled kernels, and manages their memories. */
import { fromBase64 } from "@exodus/bytes/base64.js";

/** What every compiled kernel exports besides its own functions. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
}

/** A kernel's function. Its arguments are addresses and numbers, as its source in `assembly` says. */
export type Loop = (...arguments_: number[]) => number;

export const PAGE_BYTES = 65536;

const modules = new Map<string, WebAssembly.Module>();

/** A fresh instance, with a memory of its own, of a module from `./compiled`. */
export function instantiate<Exports extends Kernel>(wasmBase64: string): Exports {
  const module = modules.get(wasmBase64) ?? new WebAssembly.Module(fromBase64(wasmBase64));
  modules.set(wasmBase64, module);
  return new WebAssembly.Instance(module).exports as unknown as Exports;
}

/** Makes a memory reach this address. If it must grow, every view of it is emptied. */
export function growTo(memory: WebAssembly.Memory, end: number): void {
  const missing = end - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
}

/**
 * Instances of a kernel that a thread reuses. Each WebAssembly memory reserves 8 GiB of addresses
 * until it is collected, and Electron's V8 sandbox has room for under 128.
 */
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

/**
 * A thread's one instance of a kernel whose results are copied out, so that no caller holds on to its
 * memory. The views span all of that memory, and `reserve` may replace them.
 */
export class Workspace<Exports extends Kernel> {
  readonly exports: Exports;
  /** The first address past the kernel's own static data. */
  readonly start: number;
  bytes: Uint8Array;
  integers: Int32Array;
  floats: Float32Array;
  doubles: Float64Array;

  constructor(wasmBase64: string) {
    this.exports = instantiate<Exports>(wasmBase64);
    const { buffer } = this.exports.memory;
    this.start = buffer.byteLength;
    this.bytes = new Uint8Array(buffer);
    this.integers = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  /** Makes the memory reach this address, and keeps what it holds. */
  reserve(end: number): void {
    // Growing the memory empties the views, whoever does it.
    if (end <= this.bytes.length) return;
    const { memory } = this.exports;
    growTo(memory, end);
    const { buffer } = memory;
    this.bytes = new Uint8Array(buffer);
    this.integers = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

/** Bytes left free after each block, since a SIMD loop may run this far past the end of its data. */
const SLACK_BYTES = 64;

/**
 * Hands out a kernel's memory in order, and takes it all back at once. The memory is used again
 * from job to job, so it grows only to the size of the largest. Growing it empties every view of it.
 */
export class Arena {
  private readonly start: number;
  private next: number;

  constructor(private readonly memory: WebAssembly.Memory) {
    // What lies before is the kernel's own static data.
    this.start = this.next = memory.buffer.byteLength;
  }

  /** The address of a block with undefined content. */
  allocate(bytes: number): number {
    const address = this.next;
    this.next += SLACK_BYTES * (Math.ceil(bytes / SLACK_BYTES) + 1);
    growTo(this.memory, this.next);
    return address;
  }

  /** The address of a copy. */
  store(values: ArrayBufferView): number {
    const address = this.allocate(values.byteLength);
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    new Uint8Array(this.memory.buffer).set(bytes, address);
    return address;
  }

  clear(): void {
    this.next = this.start;
  }
}
