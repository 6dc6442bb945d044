import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

/** Each of these needs a process of its own. */
const ISOLATED = [
  // They replace modules or globals.
  "tests/{electron,renderer}/**/*.test.ts",
  "tests/host/launch.test.ts",
  // It makes many WebAssembly memories, and each costs a collection of the whole heap.
  "tests/host/images/jpeg.test.ts",
];

export default defineConfig({
  // The renderer's state is tested as it runs in the page, and not as Svelte would run it on a server.
  plugins: [svelte({ configFile: false, dynamicCompileOptions: () => ({ generate: "client" }) })],
  test: {
    projects: [
      {
        extends: true,
        // The files share a process, so that the fitter and the decoders are compiled only once.
        test: {
          name: "shared",
          include: ["tests/{core,host}/**/*.test.ts"],
          exclude: ISOLATED,
          isolate: false,
        },
      },
      { extends: true, test: { name: "isolated", include: ISOLATED } },
    ],
    setupFiles: ["tests/support/seeded-properties.ts"],
    env: {
      // No test reads the features of an earlier one, or writes among the user's.
      PAIRFIT_CACHE: "off",
      // If any are named, Node 20 parses every root certificate for each command that a test starts.
      NODE_EXTRA_CA_CERTS: "",
    },
    expect: { requireAssertions: true },
    maxWorkers: "100%",
    // Only a guard against hangs: speed is measured in the benchmarks.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
