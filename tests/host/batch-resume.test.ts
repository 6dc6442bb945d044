import { spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import Papa from "papaparse";
import { describe, expect, onTestFinished, test } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { addMatch, deleteMatches } from "../../core/project/match-edits.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { CLI, runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { curate, editProject, nameOfRow, projectAt } from "./fixtures/projects.ts";
import { matchRows, photoPair, table } from "./fixtures/samples.ts";

/** `batch` runs from `input` to `output`, and gives each pair's row of the summary by its title. */
function batchIn(files, input = "in", output = "out") {
  const at = folderWith(files);
  const text = (name) => readFileSync(at(output, name), "utf8");
  const batch = async (...flags) => {
    await runCli(["batch", input, "-o", output, "--jobs", "1", ...flags], at());
    const rows = Papa.parse(text("summary.csv").trim(), { header: true }).data;
    return Object.fromEntries(rows.map((row) => [row.pair, row]));
  };
  const copies = () => readdirSync(at(output)).filter((name) => name.endsWith(".bak"));
  return { at, batch, text, copies };
}

const [done, kept, failed] = ["done", "kept", "failed"].map((status) => ({ status }));

// A batch that has no records, as after an upgrade, must come to the same results.
describe.each([true, false])("with its records: %s", (hasRecords) => {
  const forget = (at) => hasRecords || rmSync(at("out/.pairfit-batch"), { recursive: true });

  test("the export of an edited project is written again, and no other", async () => {
    const { at, batch, text, copies } = batchIn({ "in/a.csv": table(), "in/b.csv": table() });
    await batch("--to", "csv");
    forget(at);
    const [stale, { ino }] = [text("a.csv"), statSync(at("out/b.csv"))];
    editProject(at("out/a.pairfit"), curate);
    const project = text("a.pairfit");

    expect(await batch("--to", "csv")).toMatchObject({ a: kept, b: { ...kept, message: "" } });
    expect(text("a.csv")).toContain("Wall");
    expect([text("a.pairfit"), statSync(at("out/b.csv")).ino]).toEqual([project, ino]);
    // Without a record, nothing tells that nobody changed the table.
    expect(copies().map(text)).toEqual(hasRecords ? [] : [stale]);
  });

  test("a result is fitted again if its rows changed, but not for line ends or a forgotten flag", async () => {
    const { at, batch, text, copies } = batchIn({ "in/a.csv": table(), "in/b.csv": table() });
    await batch("--to", "csv");
    forget(at);
    writeFileSync(at("in/a.csv"), table(matchRows(30)));
    writeFileSync(at("in/b.csv"), table().replaceAll("\n", "\r\n"));
    expect(await batch("--to", "csv")).toMatchObject({ a: { ...done, matches: "80" }, b: kept });
    expect(text("a.csv").trim().split("\n")).toHaveLength(81);
    expect(copies()).toEqual(hasRecords ? [] : ["a.csv.bak"]);

    const two = { ...kept, structures: "2", message: expect.stringContaining("other settings") };
    expect(await batch("--count", "1")).toMatchObject({ a: two, b: two });
  });

  test("edits are carried to a table's new rows, and never to another table", async () => {
    const rows = matchRows();
    const { at, batch, text } = batchIn({ "in/a.csv": table(rows.slice(0, 90)) });
    await batch();
    forget(at);
    const added = [5, 5, -16, 32];
    editProject(at("out/a.pairfit"), (document) =>
      addMatch(deleteMatches(curate(document), Int32Array.of(2)), added, document.labels[0]),
    );
    const curated = text("a.pairfit");
    expect(await batch("--seed", "4")).toMatchObject({ a: kept });

    writeFileSync(at("in/a.csv"), table(rows.slice(0, 90).map((row) => row.with(0, row[0] + 1))));
    expect((await batch()).a).toMatchObject({
      ...failed,
      message: expect.stringContaining("other rows"),
    });
    expect(text("a.pairfit")).toBe(curated);

    writeFileSync(at("in/a.csv"), table(rows.toReversed()));
    expect(await batch()).toMatchObject({ a: done });
    const { document } = projectAt(at("out/a.pairfit"));
    const expected = rows.toSpliced(2, 1).map((row) => row.slice(0, 4));
    expect(pointsToRows(document.points)).toEqual([...expected.toReversed(), added]);
    expect([document.labels[97], document.locked[97]]).toEqual([0, 1]);
    expect([98, 99].map((row) => nameOfRow(document, row))).toEqual(["Wall", "Wall"]);
    expect(text("a.pairfit.bak")).toBe(curated);
    forget(at);
    expect(await batch()).toMatchObject({ a: kept });
  });
});

test("an export that a person changed stays until its project changes, and is then copied", async () => {
  const { at, batch, text } = batchIn({ "in/a.csv": table() });
  await batch("--to", "csv");
  const changed = text("a.csv").replace(/,[12]\n/, ",9\n");
  writeFileSync(at("out/a.csv"), changed);
  await batch("--to", "csv");
  expect(text("a.csv")).toBe(changed);

  editProject(at("out/a.pairfit"), curate);
  expect((await batch()).a.message).toContain("a.csv.bak");
  expect([text("a.csv"), text("a.csv.bak")]).toEqual([expect.stringContaining("Wall"), changed]);
});

test("new photos replace a result with its masks, unless it was edited", async () => {
  const [[a1, a2], [b1, b2]] = [photoPair(), photoPair(2)];
  const { at, batch, text, copies } = batchIn({ "in/p/1.pgm": a1, "in/p/2.pgm": a2 });
  const masksIn = () => readdirSync(at("out")).filter((name) => name.endsWith(".labelme.json"));
  await batch("--to", "labelme", "--view", "both");
  expect(masksIn()).toHaveLength(2);
  const masks = text("p.labelme.json");
  writeFileSync(at("in/p/1.pgm"), b1);
  writeFileSync(at("in/p/2.pgm"), b2);
  expect(await batch("--to", "labelme")).toMatchObject({ p: done });
  expect([text("p.labelme.json") === masks, copies()]).toEqual([false, []]);
  expect(masksIn()).toEqual(["p.labelme.json"]);

  editProject(at("out/p.pairfit"), curate);
  const curated = text("p.pairfit");
  writeFileSync(at("in/p/2.pgm"), a2);
  expect((await batch()).p).toMatchObject({
    ...failed,
    message: expect.stringContaining("other photos"),
  });
  expect(text("p.pairfit")).toBe(curated);
});

test("a result follows the edits of the project that it was made from", async () => {
  const { at, batch, copies } = batchIn({ "a.csv": table() });
  mkdirSync(at("in"));
  await runCli(["fit", "a.csv", "-o", "in/a.pairfit"], at());
  await batch();
  editProject(at("in/a.pairfit"), curate);
  expect(await batch()).toMatchObject({ a: done });
  expect(nameOfRow(projectAt(at("out/a.pairfit")).document, 0)).toBe("Wall");
  editProject(at("in/a.pairfit"), (document) => ({ ...document, note: "Later" }));
  expect([await batch(), await batch()]).toMatchObject([{ a: done }, { a: kept }]);
  expect(copies()).toEqual([]);
});

test("a batch that writes beside its tables still sees them change, and never replaces one", async () => {
  const { at, batch, text } = batchIn({ "in/a.csv": table() }, "in", "in");
  await batch();
  const shorter = table(matchRows(30));
  writeFileSync(at("in/a.csv"), shorter);
  expect(await batch()).toMatchObject({ a: { ...done, matches: "80" } });
  expect(await batch("--to", "csv")).toMatchObject({ a: failed });
  rmSync(at("in/.pairfit-batch"), { recursive: true });
  await batch("--to", "csv");
  await batch("--to", "csv");
  expect(text("a.csv")).toBe(shorter);
});

test.skipIf(process.platform === "win32")(
  "a read-only folder is found before any input is read",
  () => {
    // Reading this table would end with another error.
    const at = folderWith({ "in/a.csv": "?", "out/summary.csv": "", "out/a.csv": "" });
    for (const path of [at("out/summary.csv"), at("out/a.csv")]) chmodSync(path, 0o666);
    for (const path of [at(), at("out")]) chmodSync(path, 0o555);
    onTestFinished(() => [at(), at("out")].forEach((path) => chmodSync(path, 0o755)));
    // Root may write anywhere.
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    for (const args of [
      ["batch", "in", "-o", "out"],
      ["fit", "in/a.csv", "-o", "out/a.csv"],
    ]) {
      const { status, stderr } = spawnSync(process.execPath, [CLI, ...args], {
        cwd: at(),
        ...user,
      });
      expect([status, String(stderr)]).toEqual([
        1,
        expect.stringMatching(/^error: .*read-only.*\n$/),
      ]);
    }
  },
);

test.skipIf(!hasPublicData)(
  "a batch of the last release resumes, with its reviewed pair",
  async () => {
    const { at, batch, text, copies } = batchIn({}, "photos", "results");
    cpSync(publicData("released/3/batch"), at(), { recursive: true });
    const untouched = ["hall.pairfit", "tram.pairfit", "tram.csv", "yard.pairfit", "yard.csv"];
    const before = untouched.map(text);
    const { name } = projectAt(at("results/hall.pairfit")).document.structures.find(
      (it) => it.name,
    );

    for (let run = 0; run < 2; run++) {
      const rows = await batch("--model", "auto", "--to", "csv", "--max-features", "500");
      expect(rows).toMatchObject({ hall: kept, tram: kept, yard: { ...kept, message: "" } });
      expect(text("hall.csv")).toContain(name);
      expect([untouched.map(text), copies()]).toEqual([before, ["hall.csv.bak"]]);
    }
  },
);
