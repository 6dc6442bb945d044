import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    expect: { requireAssertions: true },
    include: ["tests/interop/*.test.ts"],
    testTimeout: 300_000,
  },
});
