import { build } from "esbuild";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };

const ROOT = join(import.meta.dirname, "../..");
const OUTPUT = join(ROOT, "dist/host");

/** Bundled CommonJS libraries `require` Node's own modules, which an ES module cannot do unaided. */
const DEFINE_REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

/** Each `import()` becomes a file of its own, so that a command loads only what it uses. */
export async function buildHost(): Promise<void> {
  await rm(OUTPUT, { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: { cli: "host/cli.ts", worker: "host/workers/worker.ts" },
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(manifest.dependencies),
    banner: { js: DEFINE_REQUIRE },
    logLevel: "warning",
  });
}
