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
