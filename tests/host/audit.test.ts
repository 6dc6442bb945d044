import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { runCli } from "../support/run-cli.ts";

const folder = mkdtempSync(join(tmpdir(), "pairfit-audit-"));
afterAll(() => rmSync(folder, { recursive: true }));

// Twenty points on the line y = 3, one far off it, and the first again as an outlier.
const onLine = Array.from({ length: 20 }, (_, x) => `${x},3,1\n`).join("");
const TABLE = `x,y,label\n${onLine}7.5,9,1\n0,3,0\n`;
writeFileSync(join(folder, "line.csv"), TABLE);
writeFileSync(join(folder, "bare.csv"), "1,2,3,4\n");

it("lists findings by row, and changes nothing", async () => {
  const { stdout, status } = await runCli(["audit", "line.csv"], folder);
  expect(status).toBe(0);
  expect(stdout).toContain("2 findings in 22 rows, judged by the line model");
  expect(stdout).toContain("rows 1, 22: 2 identical rows are labelled Line 1 and outlier");
  expect(stdout).toContain("row 21: Labelled Line 1, but 6 from it. Suggested label: 0.");
  expect(readFileSync(join(folder, "line.csv"), "utf8")).toBe(TABLE);
});

it("prints JSON", async () => {
  const { stdout } = await runCli(["audit", "line.csv", "--model", "line", "--json"], folder);
  expect(JSON.parse(stdout)).toMatchObject({
    model: "line",
    findings: [
      { kind: "conflicting-repeat", rows: [0, 21], label: 0, suggested: 1 },
      { kind: "far-inlier", rows: [20], label: 1, suggested: 0, residual: expect.closeTo(6) },
    ],
  });
});

it("refuses a file with no labels", async () => {
  const { stderr, status } = await runCli(["audit", "bare.csv"], folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining("bare.csv holds no labels")]);
});
