import { build } from "esbuild";
import { rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { ROOT } from "../setup/run.mjs";

const CORE = join(ROOT, "core");
const ENTRY = join(CORE, "index.ts");
/** It is bundled with the host, whose workers it shares. */
const NODE_ENTRY = join(ROOT, "host/library/index.ts");
const OUTPUT = join(ROOT, "dist/library");

/** `import … from "pairfit"`: one file that imports nothing, for Node and browsers alike. */
export async function buildLibrary(): Promise<string[]> {
  await rm(OUTPUT, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [ENTRY],
    outdir: OUTPUT,
    bundle: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    metafile: true,
    logLevel: "warning",
  });
  writeDeclarations();
  return Object.keys(metafile.inputs);
}

/** Only those that the entries' own declarations lead to. `npm run typecheck` does the checking. */
function writeDeclarations(): void {
  // An `import` would make Node scan the whole compiler for its exports, in every build.
  const ts: typeof import("typescript") = createRequire(import.meta.url)("typescript");
  const { config } = ts.readConfigFile(join(CORE, "tsconfig.json"), ts.sys.readFile);
  const program = ts.createProgram([ENTRY, NODE_ENTRY], {
    ...ts.parseJsonConfigFileContent(config, ts.sys, CORE).options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir: OUTPUT,
  });
  const sources = new Set([ENTRY, NODE_ENTRY]);
  for (const source of sources) {
    program.emit(program.getSourceFile(source), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith(".")) throw new Error(`The library's types need ${fileName}.`);
        sources.add(join(dirname(source), fileName));
      }
    });
  }
}
