/**
 * opencv.js comes as one script, with 8 MB of WebAssembly inside as Base64. Parsing and decoding that
 * would take each thread longer than SIFT takes for a small photo, so the build takes it apart.
 * With the script as it comes, `fit` takes 32% longer on two 854 × 480 photos, and 70 MB more.
 */
import { readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Plugin } from "rolldown";
import { ROOT } from "../setup/run.mjs";

const SCRIPT = join(ROOT, "node_modules/@opencvjs/web/lib/opencv_js.js");
const EMBEDDED = /(?<="data:application\/octet-stream;base64,)AGFzbQ[^"]+/;

/** Every bundle lies in a folder of `dist`, and finds the one binary from there. */
const BINARY = "host/opencv.wasm";

/** Emscripten's own hook. V8 shares the compiled code between threads that give it the same bytes. */
const LOADER = `import { readFileSync } from "node:fs";
import createOpenCv from "./opencv_js.js";
let loading;
export const loadOpenCV = () => (loading ??= createOpenCv({
  instantiateWasm(imports, receive) {
    const bytes = readFileSync(new URL("../${BINARY}", import.meta.url));
    receive(new WebAssembly.Instance(new WebAssembly.Module(bytes), imports));
  },
}));`;

/**
 * Embind compiles a wrapper for each of thousands of functions. This defers each to its first call,
 * without which the same `fit` takes 10% longer.
 */
const CRAFTER = "function craftInvokerFunction(";
const LAZY_CRAFTER = `${CRAFTER}...description) {
  let invoker;
  return function (...values) {
    return (invoker ??= craftInvokerNow(...description)).apply(this, values);
  };
}
function craftInvokerNow(`;

/** Bundles opencv.js without its binary, which `writeOpenCvBinary` puts beside the host. */
export const leanOpenCv: Plugin = {
  name: "lean-opencv",
  async load(id) {
    if (id === join(dirname(SCRIPT), "index.js")) return LOADER;
    return id === SCRIPT ? (await takeApart()).script.replace(CRAFTER, LAZY_CRAFTER) : null;
  },
};

export async function writeOpenCvBinary(): Promise<void> {
  await writeFile(join(ROOT, "dist", BINARY), (await takeApart()).base64, "base64");
}

async function takeApart(): Promise<{ script: string; base64: string }> {
  const whole = await readFile(SCRIPT, "utf8");
  const base64 = EMBEDDED.exec(whole)?.[0];
  if (!base64 || !whole.includes(CRAFTER)) {
    throw new Error(`Expected Base64 and "${CRAFTER}" in ${SCRIPT}. Has its version changed?`);
  }
  return { script: whole.replace(EMBEDDED, ""), base64 };
}
