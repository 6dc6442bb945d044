import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/{core,host,electron}/**/*.test.ts"],
    setupFiles: ["tests/support/seeded-properties.ts"],
    maxWorkers: "100%",
    // Only a guard against hangs: speed is measured in the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
