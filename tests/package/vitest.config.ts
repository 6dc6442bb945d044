import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // No test reads the features of an earlier one, or writes among the user's.
    env: { PAIRFIT_CACHE: "off" },
    expect: { requireAssertions: true },
    include: ["tests/package/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
