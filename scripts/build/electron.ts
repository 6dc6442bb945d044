import { build } from "esbuild";
import { ROOT } from "../setup/run.mjs";
import { bundleForNode } from "./node-bundle.ts";

export async function buildElectron(): Promise<string[]> {
  const bundled = await bundleForNode({ main: "electron/main.ts" }, "electron");
  // A sandboxed preload cannot be an ES module, and can `require` little but `electron`.
  await build({
    absWorkingDir: ROOT,
    entryPoints: ["electron/preload.ts"],
    outfile: "dist/electron/preload.cjs",
    bundle: true,
    format: "cjs",
    external: ["electron"],
    logLevel: "warning",
  });
  return bundled;
}
