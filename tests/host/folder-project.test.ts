/** A folder as a project: its list against the disk, its manifest, and how its pairs are read. */
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { blankDocument } from "../../core/project/document.ts";
import { restyleStructure } from "../../core/project/structure-edits.ts";
import { serialiseProject } from "../../core/formats/project/project-file.ts";
import { pointsFromRows, rowOf } from "../../core/points.ts";
import { PLANES } from "../browser/support/scenes.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, matchRows, photoPair, table, WIDTH } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const MANIFEST = ".pairfit-manifest.json";
const [RED, BLUE] = ["#ff0000", "#0000ff"];

const named = (name, colour, more = {}) =>
  serialiseProject({ ...restyleStructure(PLANES, 1, { name, colour }), ...more });

async function opened(path: string, api = testHost()) {
  const [{ id }] = await api.host.choose([path]);
  const { folder } = await api.call("open", { files: [id] });
  const list = () => api.call("listFolder", { folder: id });
  const entry = async (title) => (await list()).entries.find((it) => it.title === title);
  return {
    api,
    folder,
    list,
    entry,
    statuses: async () => (await list()).entries.map(({ title, status }) => `${title} ${status}`),
    record: () => api.call("recordStructures", { folder: id }),
    open: async (title, options?) =>
      (await api.call("open", { files: [(await entry(title)).id], options })).pair,
    save: ({ id, document, history }, changes = {}) =>
      api.call("save", { pair: id, document: { ...document, ...changes }, history }),
  };
}

describe("the list", () => {
  test("follows what other programs change, add and remove, and opening writes nothing", async () => {
    const at = folderWith({ "a.pairfit": named("Wall", RED), "b.pairfit": named("Wall", RED) });
    const { api, statuses, entry } = await opened(at());
    const summary = async () => api.call("summariseEntry", { entry: (await entry("a")).id });
    expect((await summary()).structures[0].colour).toBe(RED);
    expect(readdirSync(at())).toEqual(["a.pairfit", "b.pairfit"]);

    // The same size and time, as a tool that preserves times leaves them.
    const { atime, mtime } = statSync(at("a.pairfit"));
    writeFileSync(at("a.pairfit"), named("Wall", BLUE));
    utimesSync(at("a.pairfit"), atime, mtime);
    expect((await summary()).structures[0].colour).toBe(BLUE);

    rmSync(at("b.pairfit"));
    const stored = JSON.parse(readFileSync(at("a.pairfit"), "utf8"));
    const sorted = Object.entries({ ...stored, status: "reviewed" }).sort();
    writeFileSync(at("c.pairfit"), JSON.stringify(Object.fromEntries(sorted)));
    expect(await statuses()).toEqual(["a new", "c reviewed"]);
  });

  test("shows a photo that was replaced", async () => {
    const [first, second] = photoPair();
    const at = folderWith({ "p1.pgm": first, "p2.pgm": second, "stray.pgm": second });
    const { api, entry } = await opened(at());
    const look = async () => {
      const { id } = await entry("p");
      const { stamp } = await api.call("summariseEntry", { entry: id });
      return {
        stamp,
        bytes: Buffer.from(await (await api.send(`/api/thumbnails/${id}`)).arrayBuffer()),
      };
    };
    const before = await look();
    writeFileSync(at("p1.pgm"), photoPair(2)[0]);
    const after = await look();
    expect([after.stamp === before.stamp, after.bytes.equals(before.bytes)]).toEqual([
      false,
      false,
    ]);
  });

  test("does not count a pair without labels, or one that is cut off, as reviewed", async () => {
    const blank = { ...blankDocument(PLANES.points, "homography"), status: "reviewed" } as const;
    const at = folderWith({
      "empty.pairfit": serialiseProject({
        ...blankDocument(pointsFromRows([], 4), "homography"),
        status: "reviewed",
      }),
      "cut.pairfit": named("Wall", RED, { status: "reviewed" }).subarray(0, 6000),
      "outliers.pairfit": serialiseProject({ ...blank, locked: blank.locked.map(() => 1) }),
      "unfitted.pairfit": serialiseProject(blank),
    });
    const { statuses } = await opened(at());
    expect(await statuses()).toEqual(["cut new", "empty new", "outliers reviewed", "unfitted new"]);
  });

  test("shows a batch's failures with their causes, until they are mended", async () => {
    const at = folderWith({ "in/good.csv": table(), "in/=bad.csv": "x", "in/sub/worse.csv": "y" });
    await runCli(["batch", "in", "-o", "out"], at());
    const { folder, list } = await opened(at("out"));
    expect(folder.entries).toMatchObject([{ title: "good" }]);
    expect(folder.failed).toEqual([
      { title: "=bad", cause: expect.stringContaining("=bad.csv") },
      { title: "sub/worse", cause: expect.stringContaining("worse.csv") },
    ]);
    writeFileSync(at("out/=bad.pairfit"), serialiseProject(PLANES));
    writeFileSync(
      at("out/summary-1-of-2.csv"),
      "pair,status,message\nsub/worse,done,\ngood,failed,Why\n",
    );
    utimesSync(at("out/=bad.pairfit"), new Date(), new Date(Date.now() + 2000));
    utimesSync(at("out/summary-1-of-2.csv"), new Date(), new Date(Date.now() + 1000));
    const { entries, failed } = await list();
    expect([entries.map(({ failure }) => failure), failed]).toEqual([[undefined, "Why"], []]);
  });
});

describe("the manifest", () => {
  const structures = [
    { id: 1, name: "Wall", colour: RED },
    { id: 2, name: "Roof", colour: BLUE },
  ];
  const project = () =>
    folderWith({ "set/b.pairfit": named("Wall", RED), "set/c.pairfit": named("Roof", BLUE) });

  test("keeps each structure's id and colour, however many pairs differ", async () => {
    const at = project();
    await (await opened(at("set"))).record();
    renameSync(at("set"), at("moved"));
    writeFileSync(at("moved/a1.pairfit"), named("Door", BLUE));
    for (const name of ["a2", "a3"])
      writeFileSync(at(`moved/${name}.pairfit`), named("Wall", BLUE));
    rmSync(at("moved/c.pairfit"));
    const { folder, list } = await opened(at("moved"));
    expect(folder.structures).toEqual([...structures, { id: 3, name: "Door", colour: BLUE }]);

    writeFileSync(at("moved/b.pairfit"), named("Wall", BLUE));
    expect((await list()).structures[0]).toEqual({ id: 1, name: "Wall", colour: BLUE });
  });

  test.each([
    ["cut off", '{ "format": "pairfit-man'],
    ["newer", '{ "format": "pairfit-manifest", "version": 99 }'],
  ])("stops nothing and is left alone if it is %s", async (_, text) => {
    const at = project();
    writeFileSync(at("set", MANIFEST), text);
    const { api, folder, record } = await opened(at("set"));
    expect(folder).toMatchObject({ structures, warnings: [expect.stringContaining(MANIFEST)] });
    await record();
    expect(readFileSync(at("set", MANIFEST), "utf8")).toBe(text);

    rmSync(at("set/b.pairfit"));
    const later = await opened(at("set"), testHost({ dataFolder: api.dataFolder }));
    expect(later.folder.structures).toEqual(structures);
  });

  test("is kept in the data folder while it cannot be written", async () => {
    const at = project();
    // Unlike a mode, this stops the superuser too.
    mkdirSync(at("set", MANIFEST));
    const { record, list } = await opened(at("set"));
    await record();
    rmSync(at("set/b.pairfit"));
    expect((await list()).structures).toEqual(structures);
  });

  test("of version 1 is read whole", async () => {
    const at = folderWith({
      "a.csv": "x",
      "kept/a.pairfit": named("Wall", RED, { status: "reviewed" }),
    });
    copyFileSync(join(import.meta.dirname, "../fixtures/manifests/version-1.json"), at(MANIFEST));
    const { folder } = await opened(at());
    expect(folder).toMatchObject({
      entries: [{ title: "a", status: "reviewed" }],
      structures: [{ id: 7, name: "Wall", colour: RED }],
      warnings: [],
    });
  });

  test.skipIf(!hasPublicData)("is not needed by the release's folders and results", async () => {
    const at = folderWith();
    cpSync(publicData("released/3"), at(), { recursive: true });
    const folder = await opened(at("folder"));
    expect(await folder.statuses()).toEqual(["crates reviewed", "street fitted"]);
    expect(folder.folder.structures.map(({ name, colour }) => `${name} ${colour}`).sort()).toEqual([
      "Ground #8b5a2b",
      "Wall #56b4e9",
    ]);
    const results = await opened(at("batch/results"));
    expect(await results.statuses()).toEqual(["hall reviewed", "tram fitted", "yard fitted"]);
    expect((await results.open("tram")).photoProblems).toEqual([]);
  });
});

describe("after Save as", () => {
  async function savedAs(name: string, hasProject: boolean) {
    const at = folderWith({ "set/a.csv": table(), "set/b.csv": table(), "other/.keep": "" });
    const folder = await opened(at("set"));
    const { id: entry } = await folder.entry("a");
    const pair = await folder.open("a");
    if (hasProject) await folder.save(pair, { note: "old" });
    const moveTo = async (path) => {
      const { file } = await folder.api.saveAs(pair, at(path));
      await folder.api.call("moveEntry", { entry, project: file.id });
    };
    await moveTo(name);
    await folder.save(pair, { note: "new", status: "reviewed" });
    return { at, pair, moveTo, ...folder };
  }

  test.each([
    ["other/x.pairfit", true],
    ["other/x.pairfit", false],
    ["set/x.pairfit", true],
    ["set/x.pairfit", false],
    ["set/a.pairfit", false],
  ])(
    "to %s (with a project before: %s), the entry leads to the current labels",
    async (...given) => {
      const { at } = await savedAs(...given);
      const { statuses, open } = await opened(at("set"));
      expect(await statuses()).toEqual(["a reviewed", "b new"]);
      expect((await open("a")).document.note).toBe("new");
    },
  );

  test("it follows a second one, also back to the first project", async () => {
    const { pair, moveTo, save, open, statuses } = await savedAs("other/x.pairfit", true);
    for (const path of ["other/y.pairfit", "set/a.pairfit"]) {
      await statuses();
      await moveTo(path);
      await save(pair, { note: path });
      expect((await open("a")).document.note).toBe(path);
    }
  });

  test("the old project counts again once it is changed, or the new one is gone", async () => {
    const changed = await savedAs("set/x.pairfit", true);
    writeFileSync(changed.at("set/a.pairfit"), serialiseProject(PLANES));
    expect(await changed.statuses()).toEqual(["a new", "b new", "x reviewed"]);

    const gone = await savedAs("other/x.pairfit", true);
    rmSync(gone.at("other/x.pairfit"));
    expect((await gone.open("a")).document.note).toBe("old");
  });

  test("the browser's folder does not lead out of what is served", async () => {
    const { at } = await savedAs("other/x.pairfit", true);
    const api = testHost({ roots: [at("set")] });
    const { folder } = await api.call("browse", {});
    const { entries } = await api.call("listFolder", { folder: folder.id });
    expect((await api.openPair(entries[0])).document.note).toBe("old");
  });
});

describe("read options", () => {
  const rows = matchRows().map((row) => row.map((value, at) => (at < 4 ? Math.abs(value) : value)));
  const scaled = (scale) =>
    table(
      rows.map((row) => row.map((it, at) => (at < 4 ? scale(it / [WIDTH, HEIGHT][at % 2]) : it))),
    );
  const inPixels = rows[0].slice(0, 4).map((value) => expect.closeTo(value, 6));
  const firstRow = ({ document }) => Array.from(rowOf(document.points, 0));

  function tables() {
    const [first, second] = photoPair();
    const texts = {
      a: scaled((it) => it),
      b: scaled((it) => it),
      c: table(rows),
      d: scaled((it) => 2 * it - 1),
    };
    const files = Object.entries(texts).flatMap(([name, text]) => [
      [`${name}.csv`, text],
      [`${name}1.pgm`, first],
      [`${name}2.pgm`, second],
    ]);
    return folderWith(Object.fromEntries(files));
  }

  test("replace a wrong reading that was saved, and a copy keeps any edits to it", async () => {
    const at = tables();
    const { open, save } = await opened(at());
    await save(await open("a"));
    expect((await open("a")).warnings).toEqual([expect.stringContaining("--coordinates 0..1")]);
    await save(await open("a", { coordinates: "-1..1" }), { note: "mine" });
    expect(existsSync(at("a.pairfit.bak"))).toBe(false);

    expect(await save(await open("a", { coordinates: "0..1" }))).toMatchObject({ kind: "saved" });
    expect(firstRow(await open("a"))).toEqual(inPixels);
    expect(readFileSync(at("a.pairfit.bak"), "utf8")).toContain('"mine"');
  });

  test("serve the other files that raise the same question, and no others", async () => {
    const at = tables();
    await (await opened(at())).open("a", { coordinates: "0..1" });
    const { api, entry, open } = await opened(at());
    const [b, c, d] = [await open("b"), await open("c"), await open("d")];
    expect([firstRow(b), b.readOptions]).toEqual([inPixels, { coordinates: "0..1" }]);
    expect([firstRow(c), c.readOptions]).toEqual([inPixels, undefined]);
    expect(d.warnings).toEqual([expect.stringContaining("--coordinates -1..1")]);
    const { structures } = await api.call("summariseEntry", { entry: (await entry("b")).id });
    expect(structures[0].dots.slice(0, 2)).toEqual(inPixels.slice(0, 2));
  });
});

test("a draft is offered for its own photos or rows, and not for others of the same name", async () => {
  const files = [1, 2].flatMap((seed) => [
    ...photoPair(seed).map((bytes, view) => [`${seed}/p${view + 1}.pgm`, bytes]),
    [`${seed}/m.csv`, table(matchRows().map((row) => row.with(0, row[0] + seed)))],
  ]);
  const at = folderWith(Object.fromEntries(files));
  const api = testHost();
  for (const names of [["p1.pgm", "p2.pgm"], ["m.csv"]]) {
    const drafts = [];
    const openIn = (folder) => api.openPaths(...names.map((name) => at(folder, name)));
    for (const folder of ["1", "2"]) {
      const { id, document, history, earlierDraft } = await openIn(folder);
      expect(earlierDraft).toBeUndefined();
      const saved = await api.call("save", {
        pair: id,
        document: { ...document, note: "x" },
        history,
      });
      drafts.push(saved.draft);
    }
    expect([(await openIn("1")).earlierDraft.id, (await openIn("2")).earlierDraft.id]).toEqual(
      drafts,
    );
  }
});
