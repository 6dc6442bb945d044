import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    expect: { requireAssertions: true },
    include: ["tests/package/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
