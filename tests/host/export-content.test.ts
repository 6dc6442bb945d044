/** What an export holds by default, and on request: outliers, history and photos. */
import { unzipSync } from "fflate";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseProject, readProject } from "../../core/formats/project/project-file.ts";
import { deleteMatches } from "../../core/project/match-edits.ts";
import { Pair } from "../../host/library/index.ts";
import { PLANES, table } from "../browser/support/scenes.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { matchRows, photoPair, table as plainTable } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const [first, second] = photoPair();
const PAIR = { "in/p.csv": plainTable(), "in/p1.pgm": first, "in/p2.pgm": second, "out/.keep": "" };

const controlPoints = (path: string) => readFileSync(path, "utf8").match(/^c /gm)!.length;

test("Hugin and COLMAP get the outliers only on request, and a batch's projects keep them", async () => {
  const at = folderWith({ "a.csv": table(PLANES).bytes });
  await runCli(["batch", ".", "-o", "out", "--to", "pto"], at(""));
  const { labels } = parseProject({ name: "a", bytes: readFileSync(at("out/a.pairfit")) });
  expect(labels.length).toBe(159);
  expect(controlPoints(at("out/a.pto"))).toBe(labels.filter(Boolean).length);

  const printed = async (...flags: string[]) =>
    (await runCli(["convert", "a.csv", "-", "--to", ...flags], at(""))).stdout;
  expect((await printed("pto", "--outliers")).match(/^c /gm)).toHaveLength(159);
  expect((await printed("pto", "--no-outliers")).match(/^c /gm)).toHaveLength(135);
  expect((await printed("txt")).trim().split("\n")).toHaveLength(159);
  expect((await printed("txt", "--no-outliers")).trim().split("\n")).toHaveLength(135);

  const pair = await Pair.read(at("a.csv"));
  for (const outliers of [undefined, true]) {
    await pair.write(at("m.txt"), { to: "colmap", outliers });
    expect(readFileSync(at("m.txt"), "utf8").match(/^\d+ \d+$/gm)).toHaveLength(
      outliers ? 159 : 135,
    );
  }
});

test("an exported project has replaced notes and deleted matches only on request", async () => {
  const at = folderWith(PAIR);
  const api = testHost();
  const pair = await api.openPaths(at("in/p.csv"));
  await api.saveAs(pair, at("work.pairfit"));
  await api.save(pair, { ...deleteMatches(pair.document, Int32Array.of(0)), note: "private" });
  await api.save(await api.openPaths(at("work.pairfit")), { note: "public" });
  const curated = await api.openPaths(at("work.pairfit"));

  const exports = {
    command: (path, history) =>
      runCli(["convert", "work.pairfit", path, ...(history ? ["--history"] : [])], at()),
    library: async (path, history) =>
      (await Pair.read(at("work.pairfit"))).write(path, { history }),
    window: (path, history) => api.exportPair(curated, "pairfit", { path, options: { history } }),
  };
  for (const [name, exportTo] of Object.entries(exports)) {
    for (const history of [undefined, true]) {
      const path = at(`${name}-${history}.pairfit`);
      await exportTo(path, history);
      const bytes = readFileSync(path);
      const secrets = ["private", String(matchRows()[0][0])];
      expect(secrets.filter((secret) => bytes.includes(secret))).toEqual(history ? secrets : []);
      expect(readProject({ name, bytes }).document.note).toBe("public");
    }
  }
});

test("a download holds the photos only on request, of one pair and of a folder", async () => {
  const at = folderWith(PAIR);
  const api = testHost();
  const pair = await api.openPaths(at("in/p.csv"));
  const [folder] = await api.host.choose([at("in")]);
  const isPhoto = (name: string) => name.endsWith(".pgm");
  for (const format of ["pairfit", "pto", "colmap", "labelme", "coco"]) {
    for (const options of [{}, { withPhotos: true }]) {
      const one = await api.exportPair(pair, format, { options });
      const all = await api.job("exportFolder", { folder: folder.id, format, options });
      const counts = [one, all].map(({ names }) => names.filter(isPhoto).length);
      expect(counts).toEqual(options.withPhotos ? [2, 2] : [0, 0]);
    }
  }
  const { download } = await api.exportPair(pair, "pto", { options: { withPhotos: true } });
  const zip = unzipSync(new Uint8Array(await (await api.send(download!)).arrayBuffer()));
  expect(Buffer.from(zip["p2.pgm"])).toEqual(second);
});

test("photos are copied beside a file only on request, unless they were unpacked from pixels", async () => {
  const at = folderWith(PAIR);
  const photos = [
    { name: "a.pgm", bytes: first },
    { name: "b.pgm", bytes: second },
  ] as const;
  const inMemory = await Pair.read(at("in/p.csv"), { photos });
  await inMemory.write(at("out/m.pto"));
  expect(readdirSync(at("out"))).toEqual([".keep", "m.pto"]);
  const { paths } = await inMemory.write(at("out/m.pto"), { withPhotos: true });
  expect(paths).toEqual(["m.pto", "a.pgm", "b.pgm"].map((name) => at("out", name)));

  await runCli(["convert", "in/p.csv", "out/p.pairfit", "--with-photos"], at());
  expect(JSON.parse(readFileSync(at("out/p.pairfit"), "utf8")).photos[0].path).toBe("p1.pgm");
  expect(readFileSync(at("out/p1.pgm"))).toEqual(first);

  await inMemory.write(at("packed.mat"));
  await (await Pair.read(at("packed.mat"))).write(at("out/packed.pairfit"));
  expect(readdirSync(at("out"))).toContain("packed1.png");
});

test("Export all writes no blank mask for a pair whose fit never ran", async () => {
  const unlabelled = plainTable(matchRows().map((row) => row.slice(0, 4))).replace(",label", "");
  const at = folderWith({ ...PAIR, "in/p.csv": unlabelled });
  const api = testHost();
  const [folder] = await api.host.choose([at("in")]);
  expect(await api.job("exportFolder", { folder: folder.id, format: "mask" })).toMatchObject({
    names: [],
    failures: [expect.stringMatching(/^p: It has not been fitted/)],
  });
});
