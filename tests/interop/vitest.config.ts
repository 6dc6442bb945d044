import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // No test reads the features of an earlier one, or writes among the user's.
    env: { PAIRFIT_CACHE: "off" },
    expect: { requireAssertions: true },
    include: ["tests/interop/*.test.ts"],
    testTimeout: 300_000,
  },
});
