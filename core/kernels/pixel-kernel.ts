/** Calls the loops of `assembly/pixels`. Arrays are copied in and out, so callers hold plain data. */
import { wasmBase64 } from "./compiled/pixels.ts";
import { Arena, instantiate, type Kernel, type Loop } from "./runtime.ts";

type Values = Uint8Array | Uint16Array | Int32Array | Float32Array;

let threadKernel: { exports: Kernel & Record<string, Loop>; arena: Arena } | undefined;

/** Runs a loop on `inputs` followed by `outputs`, and copies the outputs back. */
export function runPixelLoop(
  name: string,
  inputs: readonly (number | Values)[],
  outputs: readonly Values[] = [],
): number {
  if (!threadKernel) {
    const exports = instantiate<Kernel & Record<string, Loop>>(wasmBase64);
    threadKernel = { exports, arena: new Arena(exports.memory) };
  }
  const { exports, arena } = threadKernel;
  arena.clear();
  const given = inputs.map((input) => (typeof input === "number" ? input : arena.store(input)));
  const addresses = outputs.map((output) => arena.store(output));
  exports.startScratch(arena.allocate(0));
  const result = exports[name](...given, ...addresses);
  outputs.forEach(({ buffer, byteOffset, byteLength }, index) => {
    const written = new Uint8Array(exports.memory.buffer, addresses[index], byteLength);
    new Uint8Array(buffer, byteOffset, byteLength).set(written);
  });
  return result;
}
