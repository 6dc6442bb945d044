import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseProject } from "../../core/formats/project.ts";
import { PLANES, table } from "../browser/support/scenes.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";

const controlPoints = (path: string) => readFileSync(path, "utf8").match(/^c /gm)!.length;

test("--no-outliers thins the file that is asked for, and no project of a batch", async () => {
  const at = folderWith({ "a.csv": table(PLANES).bytes });
  await runCli(["batch", ".", "-o", "out", "--to", "pto", "--no-outliers"], at(""));
  const { labels } = parseProject({ name: "a", bytes: readFileSync(at("out/a.pairfit")) });
  expect(labels.length).toBe(159);
  expect(controlPoints(at("out/a.pto"))).toBe(labels.filter(Boolean).length);

  await runCli(["convert", "a.csv", "inliers.pto", "--no-outliers"], at(""));
  await runCli(["convert", "a.csv", "all.pto"], at(""));
  expect([at("inliers.pto"), at("all.pto")].map(controlPoints)).toEqual([135, 159]);
});
