import { svelte } from "@sveltejs/vite-plugin-svelte";
import { join, resolve } from "node:path";
import { build } from "vite";

const RENDERER = join(import.meta.dirname, "../../renderer");

/** Gives the paths of the files that went into the bundle. */
export async function buildRenderer(): Promise<string[]> {
  const built = await build({
    root: RENDERER,
    configFile: false,
    // Without this, Vite searches every folder above for a PostCSS configuration.
    css: { postcss: {} },
    logLevel: "warn",
    plugins: [svelte({ configFile: false })],
    build: {
      outDir: join(RENDERER, "../dist/renderer"),
      emptyOutDir: true,
      // The page's policy admits fonts only as files.
      assetsInlineLimit: 0,
      // In kB. The page comes from this machine, and three.js alone is over the usual 500.
      chunkSizeWarningLimit: 1000,
      reportCompressedSize: false,
      rolldownOptions: {
        checks: { pluginTimings: false },
        // Without it, every component of bits-ui is compiled, and then left out.
        experimental: { lazyBarrel: true },
      },
    },
  });
  return [built]
    .flat()
    .flatMap((bundle) => ("output" in bundle ? bundle.output : []))
    .flatMap((file) =>
      file.type === "chunk"
        ? file.moduleIds
        : file.originalFileNames.map((name) => resolve(RENDERER, name)),
    );
}
