import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { pointsToRows } from "../../core/points.ts";
import { generateMatches } from "../generators/generate-matches.ts";
import { matchesOf } from "../support/motions.ts";
import { CLI, runCli, spawnCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { matchRows, photoPair, table } from "./fixtures/samples.ts";

const rows = matchRows();
const fitJson = async (args, cwd) =>
  JSON.parse((await runCli(["fit", ...args, "--json"], cwd)).stdout);

describe("fit", () => {
  test("prints the documented JSON, in the order of the input, whatever labels that holds", async () => {
    const relabelled = rows.map((row, index) => [...row.slice(0, 4), index % 5]);
    const at = folderWith({ "a.csv": table(rows), "b.csv": table(relabelled) });
    const report = await fitJson(["a.csv", "--seed", "3", "--detail", "-0.1"], at());
    expect(Object.keys(report)).toEqual([
      "model",
      "points",
      "labels",
      "doubt",
      "offPlane",
      "structures",
      "settings",
      "timing",
    ]);
    expect(report).toMatchObject({
      model: "homography",
      points: rows.map((row) => row.slice(0, 4)),
      structures: [1, 2].map((label) => ({ label, degeneracy: null })),
      settings: { method: "hf", seed: 3, detail: -0.1 },
      timing: { matchMs: 0 },
    });
    const truth = Int32Array.from(rows, (row) => row[4]);
    expect(compareLabels(Int32Array.from(report.labels), truth).errorPercent).toBeLessThan(5);
    const other = await fitJson(["b.csv", "--seed", "3", "--detail", "-0.1"], at());
    expect({ ...other, timing: null }).toEqual({ ...report, timing: null });
  });

  test("warns when it cannot fit as many structures as were asked for", async () => {
    const at = folderWith({ "a.csv": table(rows) });
    const { stderr } = await runCli(["fit", "a.csv", "--count", "500"], at());
    expect(stderr).toMatch(/Only \d+ planes of the 500 asked for/);
  });

  test("on a table loads no decoder and no opencv.js, even with photos beside it", async () => {
    const spy = `import { writeSync } from "node:fs";
    export function resolve(name, context, next) {
      if (/opencv|vips|heic|h5wasm|sql/.test(name)) writeSync(2, "Loaded " + name);
      return next(name, context);
    }`;
    const at = folderWith({
      "s.csv": table(),
      "s1.pgm": photoPair()[0],
      "s2.pgm": photoPair()[1],
      "spy.mjs": spy,
    });
    const flags = ["--no-warnings", "--loader", "./spy.mjs"];
    const { stdout, stderr } = await spawnCli(["fit", "s.csv", "-o", "out.csv"], at(), flags);
    expect(stderr).not.toContain("Loaded");
    expect(stdout).toMatch(
      /^100 matches: 2 planes, \d+ outliers\n.*label +size +scale\n[^]*Wrote out.csv\n$/,
    );
    expect((await spawnCli(["fit", "s.csv", "-o", "out.mat"], at(), flags)).stderr).toContain(
      "Loaded wasm-vips",
    );
  });

  test("takes finding nothing as a result, and says what to try", async () => {
    const at = folderWith({
      "none.csv": table(matchRows(0, 60)),
      "few.csv": table(rows.slice(0, 3)),
    });
    for (const [file, sentence] of [
      ["none.csv", "No plane was found"],
      ["few.csv", "only 3 matches"],
    ]) {
      const { stdout, stderr, status } = await runCli(["fit", file, "--json"], at());
      expect([status, JSON.parse(stdout).structures]).toEqual([0, []]);
      expect(stderr).toContain(sentence);
    }
  });

  test("warns of a fundamental matrix that one plane leaves open", async () => {
    const at = folderWith({ "flat.csv": table(matchRows(80).slice(0, 80)) });
    const { stdout, stderr } = await runCli(
      ["fit", "flat.csv", "--model", "fundamental", "--json"],
      at(),
    );
    expect(JSON.parse(stdout).structures[0].degeneracy).toBe("one-homography");
    expect(stderr).toContain("is not determined: its matches lie on one plane");
  });

  test("names each motion, and the real cause of a model that is not determined", async () => {
    const onLine = (_, row) => [3 * row, 50 + row];
    const csv = (matches) => matches.map((match) => match.join()).join("\n");
    const at = folderWith({
      "tripod.csv": csv(matchesOf("still", 150, { rough: true })),
      "edge.csv": csv(matchesOf("homography", 150, { place: onLine })),
    });
    const tripod = await runCli(["fit", "tripod.csv", "--model", "fundamental"], at());
    expect(tripod.stdout).toMatch(/scale +motion\n +1 .* stands still {2}Background\n/);
    expect(tripod.stderr).toContain("not determined: its matches stand still.");
    const edge = await runCli(["fit", "edge.csv"], at());
    expect(edge.stderr).toMatch(/homography of structure 1 .* lie on one straight line/);
  });

  test("with --model auto says what it chose, whatever model its input names", async () => {
    const { points } = generateMatches({ model: "homography", sizes: [70, 60, 50] });
    const at = folderWith({ "a.csv": pointsToRows(points).join("\n") });
    await runCli(["convert", "a.csv", "a.pairfit", "--model", "fundamental"], at());
    const { model, modelReason } = await fitJson(["a.pairfit", "--model", "auto"], at());
    expect(model).toBe("homography");
    const { stdout } = await runCli(["fit", "a.csv", "--model", "auto"], at());
    expect(stdout.split("\n")[1]).toBe(modelReason);
  });

  test("of two photos gives what a fit of their saved matches gives", async () => {
    const [first, second] = photoPair();
    const at = folderWith({ "é 1.pgm": first, "é 2.pgm": second });
    const [direct, matched] = await Promise.all([
      fitJson(["é 1.pgm", "é 2.pgm"], at()),
      runCli(["match", "é 1.pgm", "é 2.pgm", "-o", "m.pairfit", "--json"], at()),
    ]);
    expect(matched.stderr).toBe("");
    expect(JSON.parse(matched.stdout).points).toEqual(direct.points);
    expect(direct.structures).toHaveLength(2);
    expect(direct.timing.matchMs).toBeGreaterThan(0);
    expect((await fitJson(["m.pairfit"], at())).labels).toEqual(direct.labels);
  });
});

describe("output", () => {
  test("reaches a pipe whole, and a reader may leave early", async () => {
    const at = folderWith({ "big.csv": table(matchRows(0, 20_000)) });
    const args = ["convert", "big.csv", "-", "--to", "txt"];
    expect((await spawnCli(args, at())).stdout.trim().split("\n")).toHaveLength(20_000);

    const child = spawn(process.execPath, [CLI, ...args], { cwd: at() });
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/error/i);
  });

  // A limit on the size of files makes a write stop half way, just as a nearly full disk does.
  test.skipIf(process.platform !== "linux").each([
    ["fit a.csv --json", "out"],
    ["convert a.csv - --to npz", "out"],
    ["fit --help", "out"],
    ["audit a.csv", "/dev/full"],
  ])("of %s that the disk cuts short ends with status 1", async (command, file) => {
    const at = folderWith({ "a.csv": table() });
    const script = `ulimit -f 1; exec "$@" > ${file}`;
    const words = [process.execPath, CLI, ...command.split(" ")];
    const child = spawn("sh", ["-c", script, "sh", ...words], { cwd: at() });
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: Standard output could not be written: the disk [^\n]*\n$/m);
  });

  test("replaces a plain project, but one with corrections only if told to", async () => {
    const at = folderWith({ "a.csv": table() });
    const fit = (...flags: string[]) => runCli(["fit", "a.csv", "-o", "p.pairfit", ...flags], at());
    await runCli(["convert", "a.csv", "p.pairfit"], at());
    expect((await fit()).status).toBe(0);

    const project = JSON.parse(readFileSync(at("p.pairfit"), "utf8"));
    const corrected = JSON.stringify({ ...project, locked: project.locked.with(0, 1) });
    writeFileSync(at("p.pairfit"), corrected);
    expect(await fit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--overwrite"),
    });
    expect(readFileSync(at("p.pairfit"), "utf8")).toBe(corrected);
    await fit("--overwrite");
    expect(readFileSync(at("p.pairfit.bak"), "utf8")).toBe(corrected);
    expect(JSON.parse(readFileSync(at("p.pairfit"), "utf8"))).toEqual(project);
  });

  test("of convert keeps the rows and labels", async () => {
    const at = folderWith({ "a.csv": table() });
    const { stdout } = await runCli(["convert", "a.csv", "b.npz"], at());
    expect(stdout).toMatch(/^\d+ matches: \d planes?, \d+ outliers\nWrote b.npz\n$/);
    await runCli(["convert", "b.npz", "c.pairfit"], at());
    expect(JSON.parse(readFileSync(at("c.pairfit"), "utf8"))).toMatchObject({
      points: rows.map((row) => row.slice(0, 4)),
      labels: rows.map((row) => row[4]),
    });
  });
});

test("the process ends with the command's status, though its threads are still loading", async () => {
  const at = folderWith({ "one.pgm": "", "two.pgm": "" });
  expect(await spawnCli(["fit", "one.pgm", "two.pgm"], at())).toMatchObject({ status: 1 });
  expect(await spawnCli(["fit"], at())).toMatchObject({ status: 2 });
});

test.each([
  [1, "fit absent.csv", "absent.csv could not be read"],
  [1, "fit a.csv --model circle", "circle"],
  [1, "fit one.pgm", "Give a second one"],
  [1, "fit a.csv -o ./a.csv", "is an input"],
  [1, "convert a.csv nowhere/b.csv", "its folder does not exist"],
  [2, "fit", "missing required argument"],
  [2, "fit a.csv --count 1.5", "whole number"],
  [2, "fit a.csv -o b.docx", "--to"],
  [2, "fit a.csv --to csv --json", "cannot both print"],
  [2, "fit one.pgm two.pgm --photos c.pgm", "--photos is for a file"],
  [2, "batch . -o out --shard 0/2", "from 1 to N"],
  [2, "fti a.csv", "neither a command nor a file"],
])("status %i for: pairfit %s", async (status, command, sentence) => {
  const at = folderWith({ "a.csv": table(), "one.pgm": "" });
  const result = await runCli(command.split(" "), at());
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringContaining(sentence) });
  expect(result.stderr).not.toMatch(/\n +at /);
  expect(readFileSync(at("a.csv"), "utf8")).toBe(table());
});
