import { growTo, instantiate, type Kernel } from "./instantiate.ts";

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
