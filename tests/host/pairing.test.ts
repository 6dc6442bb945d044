import { expect, test } from "vitest";
import { compareNames, safeFileName } from "../../host/storage/files/names.ts";
import { FolderScanner } from "../../host/storage/folders/folder-scanner.ts";
import { pairByName, photosNamedAfter } from "../../host/storage/files/pair-by-name.ts";
import { folderWith } from "./fixtures/files.ts";

test.each([
  ["pen1.jpg", "pen2.jpg", "pen"],
  ["7_0.png", "7_1.png", "7"],
  ["église_a.png", "église_B.JPG", "église"],
  ["01a.png", "01b.png", "01"],
  ["場面-left.png", "場面-right.png", "場面"],
  ["left12.png", "right12.png", "12"],
  ["L_003.png", "R_003.png", "003"],
  ["before.png", "after.png", ""],
])("%s and %s are a pair", (first, second, name) => {
  expect(pairByName([second, first])).toEqual([{ name, files: [first, second] }]);
});

test.each([
  [["img1.png", "img2.png", "img3.png"]],
  [["IMG_0020.jpg", "IMG_0021.jpg"]],
  [["johnsona.jpg", "johnsonb.jpg"]],
  [["x1.jpg", "y2.jpg"]],
])("%j hold no pair", (files) => {
  expect(pairByName(files)).toEqual([]);
});

test("a data file's photos are those with its name and a side", () => {
  const photos = ["s1.jpg", "s2.jpg", "s11.png", "s12.png", "sa.jpg", "t_a.png", "t_b.png"];
  expect(photosNamedAfter("s", photos)).toEqual(["s1.jpg", "s2.jpg"]);
  expect(photosNamedAfter("s1", photos)).toEqual(["s11.png", "s12.png"]);
  expect(photosNamedAfter("t", photos)).toEqual(["t_a.png", "t_b.png"]);
  expect(photosNamedAfter("s", ["sa.jpg", "sb.jpg"])).toBeNull();
});

test("a scan finds every kind of pair once, and names the photos that are left", async () => {
  const names = `a1.jpg a2.jpg b.txt b1.jpg b2.jpg c.csv c.mat README.txt stray.png .hidden/h1.jpg
    .hidden/h2.jpg boat/img1.pgm boat/img3.pgm set/left/10.png set/left/9.png set/right/10.png
    set/right/9.png view1/p.jpg view1/q.jpg view2/p.jpg view2/q.jpg damaged.pairfit`;
  const at = folderWith(Object.fromEntries(names.split(/\s+/).map((name) => [name, ""])));
  const { pairs, warnings } = await new FolderScanner().scan(at(), async () => true);

  expect(pairs.map(({ title, files }) => [title, ...files])).toEqual([
    ["a", at("a1.jpg"), at("a2.jpg")],
    ["b", at("b.txt")],
    ["boat", at("boat/img1.pgm"), at("boat/img3.pgm")],
    ["c", at("c.mat")],
    ["damaged", at("damaged.pairfit")],
    ["set/9", at("set/left/9.png"), at("set/right/9.png")],
    ["set/10", at("set/left/10.png"), at("set/right/10.png")],
    ["view1", at("view1/p.jpg"), at("view1/q.jpg")],
    ["view2", at("view2/p.jpg"), at("view2/q.jpg")],
  ]);
  expect(warnings).toEqual([expect.stringContaining("found for stray.png.")]);
});

test("names sort by their numbers, and become file names on every system", () => {
  expect(["p10", "P9", "p1"].sort(compareNames)).toEqual(["p1", "P9", "p10"]);
  const names = ["../a/b", "<b>猫?", "con.txt", "", "a b é.png"];
  expect(names.map(safeFileName)).toEqual(["_a_b", "_b_猫_", "_con.txt", "_", "a b é.png"]);
});
