import { rm } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import { build } from "rolldown";
import manifest from "../../package.json" with { type: "json" };
import { fingerprint } from "../setup/freshness.mjs";
import { ROOT } from "../setup/run.mjs";
import { leanOpenCv } from "./opencv.ts";

const SEPARATE = ["electron", ...Object.keys(manifest.dependencies)];

/**
 * Replaces a folder of `dist`. Each `import()` becomes a file of its own, so that a command loads
 * only what it uses. But Node takes a millisecond for each file, so those that are mostly loaded
 * together can share one: a group holds its modules and what they import, less the groups before it.
 *
 * @returns The files that went in.
 */
export async function bundleForNode(
  input: Record<string, string>,
  folder: string,
  groups: Record<string, readonly string[]> = {},
): Promise<string[]> {
  const dir = join(ROOT, "dist", folder);
  await rm(dir, { recursive: true, force: true });
  const { output } = await build({
    cwd: ROOT,
    input,
    platform: "node",
    transform: { target: "node20", define: { PAIRFIT_BUILD: JSON.stringify(fingerprint(ROOT)) } },
    external: (id) => SEPARATE.some((name) => id === name || id.startsWith(`${name}/`)),
    // Its entry point is one CommonJS file, from which nothing unused can be left out.
    resolve: { alias: { "ml-matrix": join(ROOT, "node_modules/ml-matrix/src/index.js") } },
    // It misjudges an `import()` of a module in a group, which does keep the group from loading.
    checks: { ineffectiveDynamicImport: false },
    plugins: [leanOpenCv],
    output: {
      dir,
      comments: { jsdoc: false },
      codeSplitting: {
        groups: Object.entries(groups).map(([name, modules]) => {
          const paths = modules.map((module) => join(ROOT, module));
          return { name, test: (id) => paths.includes(id) };
        }),
      },
    },
  });
  return output.flatMap((file) => (file.type === "chunk" ? file.moduleIds.filter(isAbsolute) : []));
}
