/** Builds everything into `dist/`, or only the steps named as arguments. */
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildElectron } from "./build/electron.ts";
import { buildHost } from "./build/host.ts";
import { buildIcon } from "./build/icon.ts";
import { buildLibrary } from "./build/library.ts";
import { writeLicences } from "./build/licences.ts";
import { buildRenderer } from "./build/renderer.ts";
import { BUILD_STAMP, fingerprint } from "./setup/freshness.mjs";
import { ROOT, runNode } from "./setup/run.mjs";

const run = promisify(execFile);
const TSX = join(ROOT, "node_modules/tsx/dist/cli.mjs");
const DEMOS = join(ROOT, "scripts/demos/build-demos.ts");

/** The demos need only the kernels, so another process renders them during the other steps. */
let demos: Promise<unknown> | undefined;

/** A step that bundles gives the files that went in, so that their licences can be listed. */
const STEPS: Record<string, (() => Promise<string[]>) | (() => Promise<void>)> = {
  kernels: async () => runNode("scripts/build/kernels.mjs", []),
  demos: async () => void (demos = run(process.execPath, [TSX, DEMOS])),
  host: buildHost,
  renderer: buildRenderer,
  electron: buildElectron,
  library: buildLibrary,
  icon: buildIcon,
};

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !(name in STEPS));
if (unknown) throw new Error(`Expected one of ${Object.keys(STEPS).join(", ")}, got ${unknown}`);

const sources = fingerprint(ROOT);
const bundled: string[] = [];
rmSync(join(ROOT, BUILD_STAMP), { force: true });
for (const [name, step] of Object.entries(STEPS)) {
  if (wanted.length === 0 || wanted.includes(name)) bundled.push(...((await step()) ?? []));
}
await demos;
if (wanted.length === 0) {
  writeLicences(bundled);
  // The host runs from beside the asar too, where the project's own package.json is out of sight.
  writeFileSync(join(ROOT, "dist/package.json"), '{ "type": "module" }\n');
  writeFileSync(join(ROOT, BUILD_STAMP), sources);
}
