import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { deleteMatches } from "../../core/project/match-edits.ts";
import { parseProject, serialiseProject } from "../../core/formats/project/project-file.ts";
import { pointsToRows } from "../../core/points.ts";
import { generateMatches } from "../generators/generate-matches.ts";
import { readPairList } from "../../host/cli/pair-list.ts";
import { runCli, spawnCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const summaryAt = (path) => Papa.parse(readFileSync(path, "utf8").trim(), { header: true }).data;
const statusesAt = (path) => summaryAt(path).map(({ pair, status }) => `${pair} ${status}`);

test("a batch goes on past a bad pair, and its output opens as a folder of pairs", async () => {
  const [first, second] = photoPair();
  const at = folderWith({
    "=sum, 猫.csv": table(),
    "bad.csv": "?",
    "p_a.pgm": first,
    "p_b.pgm": second,
  });
  const { status, stdout, stderr } = await runCli(["batch", ".", "-o", "out", "--to", "csv"], at());
  expect(status).toBe(1);
  expect(stdout).toContain("3 pairs: 2 done, 0 kept from before, 1 failed");
  expect(stderr).toMatch(/\[\d\/3\] bad: failed/);
  expect(summaryAt(at("out/summary.csv"))).toMatchObject([
    { pair: "'=sum, 猫", status: "done", matches: "100", structures: "2" },
    { pair: "bad", status: "failed", message: expect.stringContaining("bad.csv") },
    { pair: "p", status: "done", structures: "2" },
  ]);

  const api = testHost();
  const { entries, warnings } = await api.call("listFolder", {
    folder: (await api.host.choose([at("out")]))[0].id,
  });
  expect(entries).toMatchObject([
    { title: "=sum, 猫", status: "fitted" },
    { title: "p", status: "fitted" },
  ]);
  expect(warnings).toEqual([]);
  expect(await api.openPair(entries[1])).toMatchObject({
    photoProblems: [],
    document: { photos: [{ path: "../p_a.pgm" }, { path: "../p_b.pgm" }] },
  });

  photoPair(2).forEach((bytes, view) => writeFileSync(at(`p_${"ab"[view]}.pgm`), bytes));
  await runCli(["batch", ".", "-o", "out"], at());
  expect(summaryAt(at("out/summary.csv"))).toMatchObject([
    { status: "kept" },
    { status: "failed" },
    { status: "done", message: expect.stringContaining("its photos changed") },
  ]);
});

test("--model auto chooses for each pair, and a later run knows its own results", async () => {
  const csv = (model) =>
    pointsToRows(generateMatches({ model, sizes: [70, 60, 50] }).points).join("\n");
  const at = folderWith({ "in/a.csv": csv("homography"), "in/b.csv": csv("fundamental") });
  for (const status of ["done", "kept"]) {
    await runCli(["batch", "in", "-o", "out", "--model", "auto", "--jobs", "1"], at());
    expect(summaryAt(at("out/summary.csv"))).toMatchObject([
      { status, model: "homography", message: "" },
      { status, model: "fundamental", message: expect.not.stringContaining("other settings") },
    ]);
  }
});

test("shards share the pairs, and a later run does only what is missing", async () => {
  const at = folderWith({ "in/a.csv": table(), "in/b.csv": table(), "in/c.csv": table() });
  const batch = (...flags) => runCli(["batch", "in", "-o", "out", ...flags], at());
  const shard = (part) => spawnCli(["batch", "in", "-o", "out", "--shard", part], at());
  await Promise.all([shard("1/2"), shard("2/2")]);
  expect(statusesAt(at("out/summary-1-of-2.csv"))).toEqual(["a done", "c done"]);
  expect(statusesAt(at("out/summary-2-of-2.csv"))).toEqual(["b done"]);

  rmSync(at("out/b.pairfit"));
  const curated = readFileSync(at("out/a.pairfit"), "utf8").replace('"note": ""', '"note": "mine"');
  writeFileSync(at("out/a.pairfit"), curated);
  const { status, stderr } = await batch("--seed", "5", "--to", "npz");
  expect(status).toBe(0);
  expect(stderr).toContain("Kept 2 results made with other settings");
  expect(statusesAt(at("out/summary.csv"))).toEqual(["a kept", "b done", "c kept"]);
  expect(readFileSync(at("out/a.pairfit"), "utf8")).toBe(curated);
  expect(readdirSync(at("out")).filter((name) => name.endsWith(".npz"))).toHaveLength(3);

  expect(stderr).toMatch(/--overwrite.*reviewed ones too.*\.bak/);

  await batch("--overwrite");
  expect(statusesAt(at("out/summary.csv"))).toEqual(["a done", "b done", "c done"]);
  expect(readdirSync(at("out")).filter((name) => name.endsWith(".bak"))).toEqual(["a.pairfit.bak"]);
  expect(readFileSync(at("out/a.pairfit.bak"), "utf8")).toBe(curated);
});

test("--overwrite keeps edits that left no lock, and never replaces an earlier copy", async () => {
  const at = folderWith({
    "in/a.csv": table(),
    "in/b.csv": table(),
    "in/c.csv": table(),
    "out/a.pairfit.bak": "older",
  });
  const batch = () => runCli(["batch", "in", "-o", "out", "--jobs", "1", "--overwrite"], at());
  await batch();
  const edit = (name, change) => {
    const document = parseProject({ name, bytes: readFileSync(at("out", name)) });
    writeFileSync(at("out", name), serialiseProject(change(document)));
    return readFileSync(at("out", name));
  };
  const shortened = edit("a.pairfit", (it) => deleteMatches(it, Int32Array.of(0)));
  const relabelled = edit("b.pairfit", (it) => ({ ...it, labels: it.labels.map(() => 0) }));
  // Like the other two, it is now of unknown history, as if begun in version 1.
  expect(edit("c.pairfit", (it) => it).toString()).toContain('"unknown"');

  expect((await batch()).stderr).toContain("Replaced 2 files that may have been edited");
  expect(readFileSync(at("out/a.pairfit.bak"), "utf8")).toBe("older");
  expect(readFileSync(at("out/a.pairfit.2.bak"))).toEqual(shortened);
  expect(readFileSync(at("out/b.pairfit.bak"))).toEqual(relabelled);
  expect(readdirSync(at("out"))).not.toContain("c.pairfit.bak");
  expect(summaryAt(at("out/summary.csv"))[0].message).toContain("a.pairfit.2.bak");
});

test("a list may have a header, comments, any separator and names with spaces", async () => {
  const list = [
    "first,second",
    "# a comment",
    "boat/img1.png boat/img3.png 0 0 1.5",
    "wall\\img1.png\twall\\img3.png",
    "",
    '"a, left.png", my right.png',
    "my matches.csv",
  ];
  const at = folderWith({ "list.txt": list.join("\r\n"), "table.csv": table() });
  expect((await readPairList(at("list.txt"))).items).toEqual([
    { title: "boat-img1-img3", files: [at("boat/img1.png"), at("boat/img3.png")] },
    { title: "wall-img1-img3", files: [at("wall/img1.png"), at("wall/img3.png")] },
    { title: "a, left-my right", files: [at("a, left.png"), at("my right.png")] },
    { title: "my matches", files: [at("my matches.csv")] },
  ]);
  await expect(readPairList(at("table.csv"))).rejects.toThrow("is not a list of pairs");
});

test.each([
  ["empty rows", "first,second\n,\na 1.png,é.png\n,\n"],
  ["an id first", "id,first,second\nwall,a 1.png,é.png"],
  ["sep=", "sep=;\nfirst;second\na 1.png;é.png"],
  ["titles", 'Pairs from all.csv,,\n,,\nleft,right,note\na 1.png,é.png,"two\nlines"'],
  ["its columns out of order", "mask|image2|image1\nm.png|é.png|a 1.png"],
  ["spaces and quotes", 'Pairs of today\n7 "a 1.png" é.png 0.5'],
  ["UTF-16", Buffer.from("\ufeffa\tb\r\na 1.png\té.png\r\n", "utf16le")],
  ["Windows-1252", Buffer.from('"1";"a 1.png";"é.png";0,5', "latin1")],
])("a list may have %s", async (_, text) => {
  const at = folderWith({ "list.csv": text });
  expect(await readPairList(at("list.csv"))).toMatchObject({
    items: [{ files: [at("a 1.png"), at("é.png")] }],
    warnings: [],
  });
});

test("a list may give matches with their photos, and says which lines it skips", async () => {
  const at = folderWith({ "list.csv": "1,m.npz,a.png,b.png\n2,my n.npz,,\nTotal,2" });
  expect(await readPairList(at("list.csv"))).toEqual({
    items: [
      { title: "m", files: [at("m.npz"), at("a.png"), at("b.png")] },
      { title: "my n", files: [at("my n.npz")] },
    ],
    warnings: [expect.stringContaining('line 3 ("Total,2")')],
  });
});

test("a list gives each pair once, without its masks, and however the disk spells it", async () => {
  const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];
  const at = folderWith({
    [`${composed}/${decomposed}1.jpg`]: "",
    "b.jpg": "",
    "list.txt": [
      `${decomposed}/${composed}1.JPG a_mask.png b.jpg b_mask.png`,
      `./b.jpg ${composed}/${composed}1.jpg`,
    ].join("\n"),
  });
  const { items, warnings } = await readPairList(at("list.txt"));
  expect(items.map(({ files }) => files.map(existsSync))).toEqual([[true, true]]);
  expect(warnings).toEqual([expect.stringContaining("skipped 1 line")]);
});
