/** Builds everything into `dist/`, or only the steps named as arguments. */
import { buildHost } from "./build/host.ts";
import { buildKernels } from "./build/kernels.ts";

const STEPS: Record<string, () => Promise<void>> = {
  kernels: buildKernels,
  host: buildHost,
};

const wanted = process.argv.slice(2);
for (const [name, step] of Object.entries(STEPS)) {
  if (wanted.length === 0 || wanted.includes(name)) await step();
}
