import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { assignLabel } from "../../core/project/label-edits.ts";
import { keepRows, rowsLabelled } from "../../core/project/rows.ts";
import { Pair } from "../../host/library/index.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { curate, editProject, nameOfRow, projectAt } from "./fixtures/projects.ts";
import { matchRows, photoPair, table } from "./fixtures/samples.ts";

async function fittedProject() {
  const at = folderWith({ "a.csv": table() });
  mkdirSync(at("in"));
  await runCli(["fit", "a.csv", "-o", "in/a.pairfit"], at());
  return at;
}

test("fit, batch and the library keep a project's locked labels, numbers and names", async () => {
  const at = await fittedProject();
  // No fit would number a structure 7.
  const curated = editProject(at("in/a.pairfit"), (document) =>
    assignLabel(curate(document), rowsLabelled(document.labels, document.labels[50]), 7),
  );
  const { stdout } = await runCli(["fit", "in/a.pairfit", "--json", "-o", "b.pairfit"], at());
  await runCli(["batch", "in", "-o", "out"], at());
  const report = JSON.parse(stdout);
  const fromLibrary = await (await Pair.read(at("in/a.pairfit"))).fit();

  for (const { labels, structures } of [report, fromLibrary]) {
    expect([labels[0], labels[1], labels[50]]).toEqual([curated.labels[0], 0, 7]);
    expect(structures).toMatchObject([{ name: "Wall", size: 39 }, { label: 7 }]);
  }
  for (const path of ["b.pairfit", "out/a.pairfit"]) {
    const { document } = projectAt(at(path));
    expect([...document.labels]).toEqual(report.labels);
    expect([document.locked, nameOfRow(document, 0)]).toEqual([curated.locked, "Wall"]);
  }
});

test("eval sees no locked label", async () => {
  const at = await fittedProject();
  // A fit that knew of these locks would have no error.
  editProject(at("in/a.pairfit"), (document) => ({
    ...assignLabel(document, Int32Array.of(0, 1, 2, 3, 4), 0),
    status: "reviewed",
  }));
  const { stdout } = await runCli(["eval", "in", "--model", "homography", "--json"], at());
  expect(JSON.parse(stdout).meanErrorPercent).toBeCloseTo(5);
});

test("a project that nobody edited is fitted as its file is, numbered by falling size", async () => {
  const at = folderWith({ "a.csv": table(matchRows(60).slice(25)) });
  await runCli(["fit", "a.csv", "-o", "a.pairfit", "--model", "fundamental"], at());
  const fit = async (file) =>
    JSON.parse((await runCli(["fit", file, "--model", "homography", "--json"], at())).stdout);
  const [ofProject, ofFile] = [await fit("a.pairfit"), await fit("a.csv")];
  expect(ofProject.structures).toMatchObject([
    { label: 1, size: 60 },
    { label: 2, size: 35 },
  ]);
  expect(ofProject.labels).toEqual(ofFile.labels);
});

test("a project of two photos that has no matches yet is matched first", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "a.pgm": first, "b.pgm": second });
  await runCli(["match", "a.pgm", "b.pgm", "-o", "p.pairfit"], at());
  editProject(at("p.pairfit"), (document) => keepRows(document, new Int32Array()));
  expect((await runCli(["fit", "p.pairfit"], at())).stdout).toContain("2 planes");
});
