import { build } from "esbuild";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { ROOT } from "../setup/run.mjs";
import { leanOpenCv } from "./opencv.ts";

/** Bundled CommonJS libraries `require` Node's own modules, which an ES module cannot do unaided. */
const DEFINE_REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

/**
 * Replaces a folder of `dist`. Each `import()` becomes a file of its own, so that a command loads
 * only what it uses.
 *
 * @returns The files that went in.
 */
export async function bundleForNode(
  entryPoints: Record<string, string>,
  folder: string,
): Promise<string[]> {
  const outdir = join(ROOT, "dist", folder);
  await rm(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["electron", ...Object.keys(manifest.dependencies)],
    banner: { js: DEFINE_REQUIRE },
    plugins: [leanOpenCv],
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs);
}
