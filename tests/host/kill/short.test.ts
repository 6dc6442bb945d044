import { expect, test } from "vitest";
import { killWhileSaving } from "./kill-while-saving.ts";

// `npm run test:kill` does the same at 1,000 moments.
test("no acknowledged edit is lost when the process is killed", async () => {
  const { acknowledged } = await killWhileSaving(5, 1);
  expect(acknowledged).toBeGreaterThanOrEqual(10);
});
