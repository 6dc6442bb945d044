import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // The renderer's state is tested as it runs in the page, and not as Svelte would run it on a server.
  plugins: [svelte({ configFile: false, dynamicCompileOptions: () => ({ generate: "client" }) })],
  test: {
    include: ["tests/{core,host,electron,renderer}/**/*.test.ts"],
    setupFiles: ["tests/support/seeded-properties.ts"],
    maxWorkers: "100%",
    // Only a guard against hangs: speed is measured in the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
