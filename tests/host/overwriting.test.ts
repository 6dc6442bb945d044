/** The one rule of what may be written over, as the commands, the library and the window meet it. */
import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FORMATS } from "../../core/formats/formats.ts";
import { Pair } from "../../host/library/index.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { checkDestination } from "../../host/storage/overwrite.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { matchRows, photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const [first, second] = photoPair();
const PAIR = { "in/p.csv": table(), "in/p1.pgm": first, "in/p2.pgm": second };
const textAt = (path) => readFileSync(path, "utf8");

const PANORAMA = [
  "# hugin project file",
  ...["a", "b", "c"].map((name) => `i w240 h160 f0 v63.5 n"${name}.jpg"`),
  ...matchRows().map(([x, y, X, Y], row) => `c n0 N${1 + (row % 2)} x${x} y${y} X${X} Y${Y} t0`),
  "",
].join("\n");

const grey = (type) =>
  encodeImage({ width: 8, height: 8, channels: 1, pixels: new Uint8Array(64) }, type);

test("saving back to a Hugin project takes --overwrite, which keeps a copy", async () => {
  const at = folderWith({ "pano.pto": PANORAMA });
  await runCli(["convert", "pano.pto", "p.pairfit", "--pair", "0-1"], at());
  const saveBack = (...flags) => runCli(["convert", "p.pairfit", "pano.pto", ...flags], at());
  expect(await saveBack()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/pano\.pto was saved by another.*--overwrite/),
  });
  expect(textAt(at("pano.pto"))).toBe(PANORAMA);
  expect((await saveBack("--overwrite")).stderr).toContain("kept as pano.pto.bak");
  expect(textAt(at("pano.pto.bak"))).toBe(PANORAMA);
  expect(textAt(at("pano.pto")).match(/^i .*/gm)).toEqual(PANORAMA.match(/^i .*/gm));
});

test("a file of the user's is replaced only on request, and is then copied", async () => {
  const theirs = {
    "holiday-png": await grey("png"),
    "holiday-jpg": await grey("jpeg"),
    "notes.txt": "3 things to do\n",
    "truth.txt": "10.000000 20.500000 1 11.000000 21.000000 1 2\n",
    "pandas.csv": "x1,y1,x2,y2,label\n10.0,20.5,11.0,21.0,2\n",
    "sheet.csv": table().replace("label", "label,checked by"),
    "settings-yml": "%YAML:1.0\n---\nwidth: 3\n",
    "drawn-labelme": '{\n  "version": "5.1.1",\n  "flags": {},\n  "shapes": []\n}',
    "damaged.pairfit": "{",
  };
  const at = folderWith(theirs);
  const pair = await Pair.read({ name: "rows.csv", bytes: Buffer.from(table()) });
  for (const [name, content] of Object.entries(theirs)) {
    const to = name.endsWith(".pairfit") ? "pairfit" : "csv";
    const write = (overwrite?) => pair.write(at(name), { to, overwrite });
    await expect(write(), name).rejects.toThrow(/Nothing was written/);
    expect(readFileSync(at(name))).toEqual(Buffer.from(content));
    await write(true);
    if (to === "csv") expect(textAt(at(name))).toBe(table());
    else expect(JSON.parse(textAt(at(name))).points).toHaveLength(100);
    expect(readFileSync(at(`${name}.bak`))).toEqual(Buffer.from(content));
  }
});

test("every format replaces its own earlier output, side files too, and keeps no copy", async () => {
  const at = folderWith({ ...PAIR, "out/.keep": "" });
  const pair = await Pair.read(at("in/p.csv"), { focal: 300 });
  const other = await pair.fit({ count: 1 });
  // The exports that need depth have their turn in motion.test.ts.
  const formats = FORMATS.filter(({ name, write }) => write && !/ply|rect|front/.test(name));
  const outputs = formats.map(({ name, extensions }) => [name, name + extensions[0]]);
  for (const [to, name] of [...outputs, ["aligned", "photo.jpg"]]) {
    const options = { to, view: "both" } as const;
    const { paths } = await pair.write(at("out", name), options);
    for (const path of paths) await checkDestination(path, { inputs: [] });
    const before = statSync(paths[0]).ino;
    await other.write(at("out", name), options);
    expect(statSync(paths[0]).ino, name).not.toBe(before);
  }
  expect(readdirSync(at("out")).filter((name) => name.endsWith(".bak"))).toEqual([]);
});

test("an export that another program has added to is no longer ours", async () => {
  const at = folderWith(PAIR);
  const pair = await Pair.read(at("in/p.csv"));
  const additions = {
    "p.pto": "c n0 N1 x1 y2 X3 Y4 t0\n#hugin_blender enblend\n",
    "p.mat": "one more variable",
  };
  for (const [name, more] of Object.entries(additions)) {
    await pair.write(at(name));
    appendFileSync(at(name), more);
    await expect(pair.write(at(name))).rejects.toThrow("saved by another program");
  }
});

test("COLMAP's keypoints are kept for the export of another pair that shares the photo", async () => {
  const at = folderWith({ ...PAIR, "in/q.csv": table(matchRows(30)), "in/q2.pgm": second });
  const options = { to: "colmap" };
  await (await Pair.read(at("in/p.csv"))).write(at("p.txt"), options);
  const other = await Pair.read(at("in/q.csv"), { photos: [at("in/p1.pgm"), at("in/q2.pgm")] });
  await expect(other.write(at("q.txt"), options)).rejects.toThrow("p1.pgm.txt exists");
});

test("the same command can be run again over the curated project that it wrote", async () => {
  const at = folderWith(PAIR);
  const api = testHost();
  const pair = await api.openPaths(at("in/p.csv"));
  await api.saveAs(pair, at("work.pairfit"));
  await api.save(pair, { note: "checked" });
  for (const flags of [["a.pairfit"], ["b.pairfit", "--history"]]) {
    for (let run = 0; run < 2; run++) {
      expect(await runCli(["convert", "work.pairfit", ...flags], at())).toMatchObject({
        status: 0,
      });
    }
  }
});

test("the window exports over no input: not the open project, the imported file or a photo", async () => {
  const { "in/p1.pgm": photo, ...others } = PAIR;
  const at = folderWith({ ...others, "in/p1.png": photo });
  const api = testHost();
  const pair = await api.openPaths(at("in/p.csv"));
  await api.saveAs(pair, at("work.pairfit"));
  for (const name of ["work.pairfit", "in/p.csv", "in/p1.png"]) {
    const exported = api.exportPair(pair, name.split(".")[1], { path: at(name), overwrite: true });
    await expect(exported).rejects.toThrow("is an input");
  }
});

test("a figure that the window drew replaces an earlier one, but no photo unasked and no input", async () => {
  const { "in/p1.pgm": photo, ...others } = PAIR;
  const bytes = await grey("png");
  const at = folderWith({ ...others, "in/p1.png": photo, "mine.png": photo });
  const api = testHost();
  const { id, document } = await api.openPaths(at("in/p.csv"));
  const save = async (name, overwrite, file = { name: "figure.png", bytes }) =>
    api.job("exportDrawing", {
      pair: id,
      document,
      file,
      target: await api.targetAt(at(name)),
      overwrite,
    });
  expect(await save("mine.png", false)).toMatchObject({
    names: [],
    obstacles: [{ name: "mine.png" }],
  });
  expect(await save("mine.png", true)).toMatchObject({ backups: ["mine.png.bak"] });
  const other = await encodeImage(
    { width: 1, height: 1, channels: 1, pixels: new Uint8Array(1) },
    "png",
  );
  expect(await save("mine.png", false, { name: "figure.png", bytes: other })).toMatchObject({
    names: ["mine.png"],
    backups: [],
  });
  await expect(save("in/p1.png", true)).rejects.toThrow("is an input");
});

test("the command line replaces a keypoint file only with --overwrite", async () => {
  const at = folderWith({ ...PAIR, "out/p2.pgm.txt": "mine" });
  const convert = (...flags) =>
    runCli(["convert", "in/p.csv", "out/m.txt", "--to", "colmap", ...flags], at());
  expect(await convert()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/p2\.pgm\.txt.*--overwrite/),
  });
  expect(readdirSync(at("out"))).toEqual(["p2.pgm.txt"]);
  expect(textAt(at("out/p2.pgm.txt"))).toBe("mine");
  await convert("--overwrite");
  expect(textAt(at("out/p2.pgm.txt"))).toMatch(/^80 128/);
  expect(textAt(at("out/p2.pgm.txt.bak"))).toBe("mine");
});

test("a batch leaves a summary.csv that is not its own", async () => {
  const at = folderWith({ ...PAIR, "out/summary.csv": "mine" });
  expect(await runCli(["batch", "in", "-o", "out"], at())).toMatchObject({ status: 1 });
  expect(textAt(at("out/summary.csv"))).toBe("mine");
});

test("the window is told what is in the way, of one pair and of a folder", async () => {
  // Nobody named p.csv, so it stays although it looks like an export.
  const theirs = { "p1.pgm.txt": "mine", "p.csv": table(matchRows(5)) };
  const at = folderWith({ ...PAIR, "out/p1.pgm.txt": "mine", "out/p.csv": theirs["p.csv"] });
  const api = testHost();
  const pair = await api.openPaths(at("in/p.csv"));
  const [folder, out] = await api.host.choose([at("in"), at("out")]);
  const exports = {
    "p1.pgm.txt": (overwrite) =>
      api.exportPair(pair, "colmap", { path: at("out/m.txt"), overwrite }),
    "p.csv": (overwrite) =>
      api.job("exportFolder", { folder: folder.id, format: "csv", target: out.id, overwrite }),
  };
  for (const [name, send] of Object.entries(exports)) {
    expect(await send(false)).toMatchObject({ names: [], obstacles: [{ name }] });
    expect(textAt(at("out", name))).toBe(theirs[name]);
    expect((await send(true)).names).toContain(name);
    // The same bytes again replace nothing.
    expect((await send(false)).obstacles).toEqual([]);
  }
  expect(textAt(at("out/p1.pgm.txt.bak"))).toBe("mine");
});

test("a dropped photo takes a free name, even if both of its usual ones are taken", async () => {
  const at = folderWith({ "p1.pgm": "mine" });
  const api = testHost();
  const pair = await api.openPair(
    await api.upload("p1.pgm", first),
    await api.upload("p2.pgm", second),
  );
  const taken = at(`p1-${pair.document.photos[0]!.sha256.slice(0, 8)}.pgm`);
  writeFileSync(taken, "mine");
  await api.saveAs(pair, at("p.pairfit"));
  expect([textAt(at("p1.pgm")), textAt(taken)]).toEqual(["mine", "mine"]);
  expect((await api.openPaths(at("p.pairfit"))).photoProblems).toEqual([]);
});
