import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { generateMatches } from "../generators/generate-matches.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { runCli } from "../support/run-cli.ts";

const root = mkdtempSync(join(tmpdir(), "pairfit-eval-"));
afterAll(() => rmSync(root, { recursive: true }));

const { points, labels } = generateMatches({ model: "homography", sizes: [120, 80], noise: 0.2 });
const writeTable = (name, labelOf) => {
  const rows = pointsToRows(points).map((row, i) => [...row, ...labelOf(labels[i])].join());
  writeFileSync(join(root, name), rows.join("\n"));
};
mkdirSync(join(root, "scenes"));
mkdirSync(join(root, "empty"));
writeTable("scenes/bare.csv", () => []);
writeTable("scenes/renumbered.csv", (label) => [7 - label]);
// Calls the two planes one, so that the 80 rows of the smaller count as wrong.
writeTable("scenes/lumped.csv", () => [1]);

const evaluate = (...args) => runCli(["eval", ...args], root);
const H = ["--model", "homography"];

describe("pairfit eval", () => {
  it("scores each labelled file of a folder, and warns of the others", async () => {
    const { stdout, stderr, status } = await evaluate("scenes", ...H, "--runs", "2", "--json");
    expect(status).toBe(0);
    const fitMs = expect.any(Number);
    expect(JSON.parse(stdout)).toEqual({
      meanErrorPercent: 20,
      scenes: [
        { name: "lumped", errorPercent: 40, found: 2, expected: 1, fitMs },
        { name: "renumbered", errorPercent: 0, found: 2, expected: 2, fitMs },
      ],
    });
    expect(stderr).toContain("bare.csv holds no true labels");
  });

  it("reports each file that it cannot read, scores the others, and exits with 1", async () => {
    mkdirSync(join(root, "mixed"));
    writeFileSync(join(root, "mixed/broken.mat"), "MATLAB 5.0 MAT-file");
    writeTable("mixed/sound.csv", (label) => [label]);
    const { stdout, stderr, status } = await evaluate("absent.csv", "mixed", ...H, "--json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      scenes: [{ name: "sound", errorPercent: 0 }],
      errors: [expect.stringContaining("absent.csv"), expect.stringContaining("broken.mat")],
    });
    expect(stderr).toMatch(/error: broken.mat: it is damaged[^]*leaves out 2 inputs/);
  });

  it("with --model auto chooses without the labels, and tells its choice", async () => {
    const { stdout } = await evaluate("scenes/lumped.csv", "--model", "auto", "--json");
    expect(JSON.parse(stdout).scenes).toMatchObject([
      { model: "homography", modelReason: expect.stringContaining("planes"), found: 2 },
    ]);
  });

  it("prints a table, and gives the fit the count if asked to", async () => {
    const { stdout } = await evaluate(
      "scenes/lumped.csv",
      ...H,
      "--known-count",
      "--method",
      "paper",
    );
    expect(stdout).toMatch(
      /^Scene +Error +Found +Expected +Time\nlumped +[\d.]+% +1 +1 +\d+ ms\nMean/,
    );
  });

  it.each([
    [["scenes/bare.csv", ...H], 1, "bare.csv holds no true labels"],
    [["empty", ...H], 1, "empty holds no file with true labels"],
    [["scenes/lumped.csv", "--model", "line"], 1, "lumped.csv"],
    [["scenes"], 2, "--model"],
    [["scenes", ...H, "--known-count", "--count", "2"], 2, "cannot be used with"],
  ])("refuses %j", async (args, status, message) => {
    const expected = { status, stdout: "", stderr: expect.stringContaining(message) };
    expect(await evaluate(...args)).toEqual(expected);
  });

  it.skipIf(!hasPublicData).each([
    ["adelaide/fundamental/cubetoy.mat", "fundamental", 2],
    ["hopkins/cars10_truth.mat", "motion", 3],
    ["points/Star5_S00075_O50.txt", "line", 5],
  ])("reads %s", async (file, model, expected) => {
    const { stdout } = await evaluate(publicData(file), "--model", model, "--json");
    expect(JSON.parse(stdout).scenes).toMatchObject([{ expected }]);
  });
});
