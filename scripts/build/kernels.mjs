/**
 * Compiles each file at the top of `core/kernels/assembly` into a TypeScript module that holds its
 * WebAssembly as text. So `core` loads no file, and runs alike in Node, an asar and a browser.
 *
 * It runs in a plain Node of its own: under tsx, loading the compiler takes over ten times as long.
 */
import asc from "assemblyscript/asc";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";

const KERNELS = join(import.meta.dirname, "../../core/kernels");
const FLAGS = [
  "-O3",
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--noAssert",
  "--uncheckedBehavior",
  "always",
  "--use",
  "abort=",
];

/** @param {string} source */
async function compile(source) {
  /** @type {Uint8Array} */
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(
    [source, "--baseDir", join(KERNELS, "assembly"), "--outFile", "kernel.wasm", ...FLAGS],
    {
      // TypeScript allows no decorator on a function, so the sources hold this one in a comment.
      readFile: (name, folder) =>
        readFile(resolve(folder, name), "utf8").then(
          (text) => text.replaceAll("// @inline", "@inline"),
          () => null,
        ),
      writeFile(_name, contents) {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);
  return binary;
}

await mkdir(join(KERNELS, "compiled"), { recursive: true });
const sources = (await readdir(join(KERNELS, "assembly"))).filter((name) => name.endsWith(".ts"));
for (const source of sources) {
  const base64 = Buffer.from(await compile(source)).toString("base64");
  const text = `export const wasmBase64: string = "${base64}";\n`;
  await writeFile(join(KERNELS, "compiled", source), text);
}
