import { growTo } from "./instantiate.ts";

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
  store(values: Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array): number {
    const address = this.allocate(values.byteLength);
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    new Uint8Array(this.memory.buffer).set(bytes, address);
    return address;
  }

  clear(): void {
    this.next = this.start;
  }
}
