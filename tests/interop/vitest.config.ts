import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["tests/interop/*.test.ts"], testTimeout: 300_000 },
});
