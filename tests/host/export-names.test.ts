/** An export is what its name says, shows the structure that was asked for, and links what can be opened. */
import { unzipSync } from "fflate";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatFor, FORMATS } from "../../core/formats/formats.ts";
import { viewsToWrite } from "../../core/formats/masks/format.ts";
import { decodePhoto } from "../../host/images/decode.ts";
import { photoTypeOf } from "../../host/images/photo-types.ts";
import { sourceAt } from "../../host/storage/files/disk.ts";
import { exportToFile, exportToMemory } from "../../host/storage/export.ts";
import { openPair } from "../../host/workers/pipeline.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { folderWith } from "./fixtures/files.ts";
import { matchRows, photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const ACCEPTED = {
  "x.png": "aligned front rectified png mask",
  "x.mask.png": "mask",
  "x.front.png": "front",
  "x.JPG": "aligned front rectified",
  "x.svg": "svg",
  "x.json": "pairfit labelme coco",
  "x.coco.json": "coco",
  "x.txt": "csv txt colmap",
  "x.csv": "csv",
  "x.npy": "",
  "x.xml": "",
  "x.pdf": "",
};

test("a name's ending allows only the formats that it describes", () => {
  const all = FORMATS.filter(({ write }) => write).map(({ name }) => name);
  const accepting = (name: string) =>
    all.filter((to) => {
      try {
        return formatFor(name, to).name === to;
      } catch (error) {
        expect(error.message).toContain(`${name} is named like another kind of file`);
        return false;
      }
    });
  for (const [name, formats] of Object.entries(ACCEPTED)) {
    expect(accepting(name).join(" "), name).toBe(formats);
  }
  expect(accepting("v1.svg/x.out")).toEqual(all);
  const implied = ["x.mask.png", "mask.png", "x.front.jpg"].map((name) => formatFor(name).name);
  expect(implied).toEqual(["mask", "png", "front"]);
});

test("COCO holds both photos unless one is asked for", () => {
  const [coco, mask] = ["x.coco.json", "x.mask.png"].map((name) => formatFor(name));
  expect([viewsToWrite(coco), viewsToWrite(coco, 2), viewsToWrite(mask)]).toEqual([
    [0, 1],
    [1],
    [0],
  ]);
});

test("the window's picture is of the selected structure, and a typed name is checked", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "p.csv": table(), "p1.pgm": first, "p2.pgm": second });
  const api = testHost();
  const { id, document: opened, history } = await api.openPaths(at("p.csv"));
  const structures = opened.structures.map((it) => ({
    ...it,
    name: ["wall", "door"][it.label - 1],
  }));
  const pair = { pair: id, document: { ...opened, structures } };

  const offers = await api.call("exportOffers", { ...pair, structure: 2 });
  expect(offers.find(({ name }) => name === "aligned").pictured).toBe("door");
  const options = { structure: 2 };
  const { download } = await api.job("export", { ...pair, history, format: "aligned", options });
  const files = unzipSync(
    new Uint8Array(
      await (await api.host.handle(new Request(`app://pairfit${download}`))).arrayBuffer(),
    ),
  );
  expect(Object.keys(files)).toEqual(["p-door.aligned.png", "p-door.aligned.matrix.json"]);
  const record = JSON.parse(Buffer.from(files["p-door.aligned.matrix.json"]).toString());
  expect(record).toMatchObject({ structure: 2, name: "door" });

  const target = (await api.host.chooseTarget(at("fig.svg"))).id;
  await expect(api.job("export", { ...pair, history, format: "png", target })).rejects.toThrow(
    /fig\.svg is named like another kind of file/,
  );
  expect(readdirSync(at())).not.toContain("fig.svg");
});

test("Hugin gets a JPEG copy of a WebP photo, which COCO links as it is", async () => {
  const webp = readFileSync(join(import.meta.dirname, "../fixtures/photos/ramps.webp"));
  const rows = matchRows().map((row) => row.map((value, axis) => (axis < 4 ? value / 8 : value)));
  const at = folderWith({ "m.csv": table(rows), "m1.webp": webp, "m2.webp": webp });
  const pair = await openPair(runHere, { data: sourceAt(at("m.csv")), photos: [] });
  const namesIn = async (format: string) => {
    const { files } = await exportToMemory(runHere, pair, { format, name: "out" });
    return files.map(({ name }) => name);
  };
  expect(await namesIn("pto")).toEqual(["out", "m1.webp.jpg", "m2.webp.jpg"]);
  expect(await namesIn("coco")).toEqual(["out"]);

  // The copy's pixels are upright, so the original's EXIF orientation moves no point.
  const turned = { ...pair, photos: pair.photos.map((photo) => ({ ...photo, orientation: 6 })) };
  const scripts = [pair, turned].map(async (each) => {
    const { files } = await exportToMemory(runHere, each, { format: "pto", name: "out" });
    return Buffer.from(files[0].bytes).toString();
  });
  expect(await scripts[1]).toBe(await scripts[0]);
});

test("a panorama that names its photos by absolute path, or with ./, keeps its other images", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "p.csv": table(), "p1.pgm": first, "p2.pgm": second });
  const images = ["other.jpg", at("p1.pgm"), "./p2.pgm"].map((name) => `i n"${name}"`);
  const kept = [...images, "c n0 N1 x1 y2 X3 Y4 t0"];
  const path = at("pano.pto");
  writeFileSync(path, kept.join("\n"));
  const pair = await openPair(runHere, { data: sourceAt(at("p.csv")), photos: [] });
  await exportToFile(runHere, pair, { format: "pto", path }, { inputs: [], overwrite: true });
  const lines = readFileSync(path, "utf8").split("\n");
  expect(lines.slice(0, 5)).toEqual([...kept, expect.stringMatching(/^c n1 N2 /)]);
});

test("other programs get JPEG copies of HEIC photos, and a project links the originals", async () => {
  const fixture = (name: string) =>
    readFileSync(join(import.meta.dirname, "../fixtures/photos", name));
  const rows = matchRows().map((row) => row.map((value, axis) => (axis < 4 ? value / 8 : value)));
  const at = folderWith({
    "in/m.csv": table(rows),
    "in/a.heic": fixture("ramps.heic"),
    "in/b.jpg": fixture("ramps-second-image.heic"),
    "out/.keep": "",
  });
  const photos = ["in/a.heic", "in/b.jpg"].map((name) => sourceAt(at(name)));
  const pair = await openPair(runHere, { data: sourceAt(at("in/m.csv")), photos });
  for (const format of ["pto", "colmap", "coco", "pairfit"]) {
    const path = at(`out/${format}`);
    await exportToFile(runHere, pair, { format, path }, { inputs: [] });
    const linked = [...new Set(readFileSync(path, "utf8").match(/[./\w]+\.(heic|jpg)/g))];
    const copies = ["a.heic.jpg", "b.jpg.jpg"];
    const originals = ["../in/a.heic", "../in/b.jpg", "a.heic", "b.jpg"];
    expect(linked.sort()).toEqual(format === "pairfit" ? originals : copies);
  }
  const copy = { name: "copy", bytes: readFileSync(at("out/a.heic.jpg")) };
  expect(photoTypeOf(copy.bytes)).toBe("JPEG");
  expect((await decodePhoto(copy)).fullSize).toEqual({ width: 37, height: 22 });
  expect(readdirSync(at("out")).filter((name) => name.endsWith(".jpg"))).toHaveLength(2);

  const huge = pair.photos.map((photo) => ({ ...photo, width: 12_000, height: 8400 }));
  const output = { format: "mat", name: "m.mat" };
  const { leftOut } = await exportToMemory(runHere, { ...pair, photos: huge }, output);
  expect(leftOut).toEqual(["photos of over 52 megapixels"]);
});
