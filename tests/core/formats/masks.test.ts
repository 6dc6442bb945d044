import { polygonContains } from "d3-polygon";
import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { formatFor } from "../../../core/formats/formats.ts";
import { setKind } from "../../../core/project/object-kinds.ts";
import { DISC, DISC_LABEL, SIZE, WALL_LABEL } from "../masks/disc-scene.ts";
import { maskedPair, NAME, ZOOM } from "../masks/masked-pair.ts";
import { curatedDocument, textOf, write } from "./samples.ts";

const { document, photos } = maskedPair();
/** The wall is an instance too, with a hole where the disc is. */
const instances = setKind(document, WALL_LABEL, "rigid");

/** Places in the first photo, in the pixels of its full size, with their true labels. */
const PROBES = [
  [DISC.x, DISC.y],
  [DISC.x - DISC.radius + 3, DISC.y],
  [DISC.x - DISC.radius - 3, DISC.y],
  [200, 20],
  [3, 80],
  [188, 118],
].map(([x, y]) => ({
  at: [ZOOM * x, ZOOM * y] as [number, number],
  label: Math.hypot(x - DISC.x, y - DISC.y) < DISC.radius ? DISC_LABEL : WALL_LABEL,
}));

describe("masks", () => {
  it("are a PNG for each photo at full size, whose indices are the labels", async () => {
    const { files } = await write("a.mask.png", document, { to: "mask", photos });
    expect(files.map(({ name }) => name)).toEqual(["a.mask.png", "a.view2.mask.png"]);
    const { width, height, data, palette } = decode(files[0].bytes);
    expect([width, height]).toEqual([ZOOM * SIZE.width, ZOOM * SIZE.height]);
    for (const { at, label } of PROBES) expect(data[at[1] * width + at[0]]).toBe(label);
    expect(palette![0]).toEqual([0, 0, 0]);
    // Both structures are black.
    expect(new Set(palette!.map(String)).size).toBe(DISC_LABEL + 1);

    const second = await formatFor("", "mask").write({
      name: "b.png",
      document,
      photos,
      views: [1],
    });
    expect(second.files).toEqual([{ name: "b.png", bytes: files[1].bytes }]);
  });

  it("are polygons for labelme, with the holes cut out", async () => {
    const { files } = await write("a.labelme.json", instances, { photos });
    const [first, second] = files.map((file) => JSON.parse(textOf(file)));
    expect([first.imagePath, second.imagePath]).toEqual(["1.png", "2.png"]);
    for (const { at, label } of PROBES) {
      const around = first.shapes.filter(({ points }) => polygonContains(points, at));
      expect(around.map(({ group_id }) => group_id)).toEqual(label ? [label] : []);
    }
    expect(new Set(first.shapes.map(({ label }) => label))).toEqual(new Set(["Object 1", NAME]));
  });

  it("are COCO's instances", async () => {
    const { files } = await write("a.coco.json", instances, { photos });
    const { images, categories, annotations } = JSON.parse(textOf(files[0]));
    expect(images.map(({ file_name }) => file_name)).toEqual(["1.png", "2.png"]);
    expect(categories[1]).toEqual({ id: DISC_LABEL, name: NAME, supercategory: "object" });
    expect(annotations.map((it) => [it.id, it.image_id, it.category_id])).toEqual([
      [1, 1, WALL_LABEL],
      [2, 1, DISC_LABEL],
      [3, 2, WALL_LABEL],
      [4, 2, DISC_LABEL],
    ]);
    const { x, y, radius } = DISC;
    expect(annotations[1].area / (Math.PI * (ZOOM * radius) ** 2)).toBeCloseTo(1, 1);
    [x + 0.5 - radius, y + 0.5 - radius, 2 * radius, 2 * radius].forEach((value, i) =>
      expect(Math.abs(annotations[1].bbox[i] / ZOOM - value)).toBeLessThan(2.1),
    );
  });

  it("have no instance of the background", async () => {
    const [labelme, coco] = await Promise.all(
      ["a.labelme.json", "a.coco.json"].map(async (name) =>
        JSON.parse(textOf((await write(name, document, { photos, views: [0] })).files[0])),
      ),
    );
    expect(labelme.shapes.map(({ label }) => label)).toEqual([NAME]);
    expect(coco.categories.map(({ id }) => id)).toEqual([DISC_LABEL]);
    expect(coco.annotations.map((it) => it.category_id)).toEqual([DISC_LABEL]);
  });

  it("are refused with the cause", async () => {
    const refusal = (changes: object, given = photos) =>
      write("m.png", { ...document, ...changes }, { to: "mask", photos: given });
    await expect(refusal({}, [photos[0], null])).rejects.toThrow(/^m.png: .*photo 2 is missing/);
    await expect(refusal({ model: "motion" })).rejects.toThrow("only planes and objects");
    const structures = [{ ...curatedDocument().structures[0], label: 300 }];
    await expect(refusal({ structures })).rejects.toThrow("label 300");
  });
});
