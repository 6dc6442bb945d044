import asc from "assemblyscript/asc";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";

const KERNELS = join(import.meta.dirname, "../../core/kernels");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];

/**
 * Compiles each file at the top of `core/kernels/assembly` into a TypeScript module that holds its
 * WebAssembly as text. So `core` loads no file, and runs alike in Node, an asar and a browser.
 */
export async function buildKernels(): Promise<void> {
  await mkdir(join(KERNELS, "compiled"), { recursive: true });
  const sources = (await readdir(join(KERNELS, "assembly"))).filter((name) => name.endsWith(".ts"));
  for (const source of sources) {
    const base64 = Buffer.from(await compile(source)).toString("base64");
    const text = `export const wasmBase64: string = "${base64}";\n`;
    await writeFile(join(KERNELS, "compiled", source), text);
  }
}

async function compile(source: string): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    [source, "--baseDir", join(KERNELS, "assembly"), "--outFile", "kernel.wasm", ...FLAGS],
    {
      writeFile(_name, contents): void {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);
  return binary;
}
