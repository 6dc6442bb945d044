import { encode } from "fast-png";
import { expect, test } from "vitest";
import { Random } from "../../core/random.ts";
import { compareNames, portablePath, safeFileName } from "../../host/storage/files/names.ts";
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
  ["two\nlines1.png", "two\nlines2.png", "two\nlines"],
  ["caf\u00e9_a.png", "cafe\u0301_b.png", "caf\u00e9"],
  ["before.png", "after.png", ""],
])("%s and %s are a pair", (first, second, name) => {
  expect(pairByName([second, first])).toMatchObject([{ name, files: [first, second] }]);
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

/** `title=first+second` for each pair among empty files of these names, and the others given. */
async function scanOf(names: string, others: Record<string, Uint8Array> = {}) {
  const empty = names.split(" ").map((name) => [name, ""]);
  const at = folderWith({ ...Object.fromEntries(empty), ...others });
  const { pairs, warnings } = await new FolderScanner().scan(at(), async () => true);
  const described = pairs.map(
    ({ title, files }) => `${title}=${files.map((file) => portablePath(at(), file)).join("+")}`,
  );
  return { pairs: described, warnings };
}

test.each([
  ["left", "right"],
  ["Left", "Right"],
  ["L", "R"],
  ["images_left", "images_right"],
  ["before", "after"],
  ["A", "B"],
  ["cam0", "cam1"],
  ["image_2", "image_3"],
  ["image_02/data", "image_03/data"],
])(
  "%s and %s are two views, though the photos in each are named like a pair",
  async (one, other) => {
    const names = [one, other].flatMap((view) => [`${view}/room1.jpg`, `${view}/room2.jpg`]);
    expect(await scanOf(names.join(" "))).toEqual({
      pairs: ["room1", "room2"].map((name) => `${name}=${one}/${name}.jpg+${other}/${name}.jpg`),
      warnings: [],
    });
  },
);

test.each([
  ["left/7_L.jpg right/7_R.png", ["7=left/7_L.jpg+right/7_R.png"]],
  ["cam0/cam0_17.jpg cam1/cam1_17.jpg", ["cam0_17=cam0/cam0_17.jpg+cam1/cam1_17.jpg"]],
  [
    "A/left.jpg A/right.jpg B/left.jpg B/right.jpg",
    ["A=A/left.jpg+A/right.jpg", "B=B/left.jpg+B/right.jpg"],
  ],
  ["s1/a.jpg s1/b.jpg s2/a.jpg s2/b.jpg", ["s1=s1/a.jpg+s1/b.jpg", "s2=s2/a.jpg+s2/b.jpg"]],
  [
    "image_0/9.png image_1/9.png image_2/9.png image_3/9.png",
    ["image_0-9=image_0/9.png+image_1/9.png", "image_2-9=image_2/9.png+image_3/9.png"],
  ],
  [
    "left/p/9.jpg left/q/9.jpg right/p/9.jpg right/q/9.jpg",
    ["p-9=left/p/9.jpg+right/p/9.jpg", "q-9=left/q/9.jpg+right/q/9.jpg"],
  ],
  [
    "x1.jpg x2.jpg y.csv left/x.jpg right/x.jpg",
    ["left-x=left/x.jpg+right/x.jpg", "x=x1.jpg+x2.jpg", "y=y.csv"],
  ],
])("every pair of %s is found", async (names, pairs) => {
  expect(await scanOf(names)).toEqual({ pairs, warnings: [] });
});

test.each([
  ["left/a.jpg left/x1.jpg left/x2.jpg right/a.jpg", 1, "found for left/x1.jpg, left/x2.jpg."],
  ["cam0/a.jpg cam1/a.jpg cam2/a.jpg cam2/b.jpg", 1, "found for cam2/a.jpg, cam2/b.jpg."],
  ["f9.jpg f10.jpg f11.jpg", 0, 'a line such as "f9.jpg,f10.jpg"'],
  ["a/b/c/d/x1.jpg a/b/c/d/x2.jpg", 0, "folders deep: a/b/c/d."],
  ["mask1.tif mask2.tif", 0, "not paired: mask1.tif, mask2.tif."],
])("what is left of %s is named", async (names, count, warning) => {
  const { pairs, warnings } = await scanOf(names);
  expect(pairs).toHaveLength(count);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

const pngOf = (shade: (at: number) => number) =>
  encode({
    width: 96,
    height: 96,
    channels: 1,
    data: Uint8Array.from({ length: 96 * 96 }, (_, at) => shade(at)),
  });

test.each([
  "mask1.png mask2.png",
  "x1.mask.png x2.mask.png",
  "x1_mask.jpg x2_mask.jpg",
  "x1.png x2.png",
  "x1.jpg.png x2.jpg.png",
  "masks/x1.png masks/x2.png",
  "Annotations/left/9.png Annotations/right/9.png",
])("%s are masks, and no pair", async (names) => {
  const mask = pngOf((at) => (at % 96 < 40 ? 255 : 0));
  const masks = Object.fromEntries(names.split(" ").map((name) => [name, mask]));
  expect(await scanOf("x1.jpg x2.jpg", masks)).toEqual({
    pairs: [expect.stringMatching(names.includes("/") ? /=x1.jpg\+x2.jpg$/ : /^x=x1.jpg\+x2.jpg$/)],
    warnings: [],
  });
});

test("a photo and its mask are no pair, and photos of a mask are one", async () => {
  const random = new Random(1);
  const photo = pngOf(() => random.below(256));
  const others = { "q/b.png": pngOf(() => 0), "s/mask1.png": photo, "s/mask2.png": photo };
  expect(
    (await scanOf("p/a.jpg p/a_mask.png q/a.jpg r/mask1.jpg r/mask2.jpg", others)).pairs,
  ).toEqual(["r=r/mask1.jpg+r/mask2.jpg", "s=s/mask1.png+s/mask2.png"]);
});

test("names sort by their numbers, and become file names on every system", () => {
  expect(["p10", "P9", "p1"].sort(compareNames)).toEqual(["p1", "P9", "p10"]);
  const names = ["../a/b", "<b>猫?", "con.txt", "", "a b é.png"];
  expect(names.map(safeFileName)).toEqual(["_a_b", "_b_猫_", "_con.txt", "_", "a b é.png"]);
});
