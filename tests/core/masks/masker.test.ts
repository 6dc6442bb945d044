import { describe, expect, it } from "vitest";
import { areaOf } from "../../../core/geometry/painting.ts";
import { deleteStructure } from "../../../core/project/structure-edits.ts";
import type { Mask } from "../../../core/masks/mask.ts";
import { Masker, workingSide } from "../../../core/masks/masker.ts";
import { BOX, DISC_LABEL, discScene, inBox, SIZE, trueLabel, WALL_LABEL } from "./disc-scene.ts";

/** Of the cells of a region, the share that have a label. */
function share(mask: Mask, label: number, region: (x: number, y: number) => boolean) {
  const scale = SIZE.width / mask.width;
  const inside = mask.labels.filter((_, at) =>
    region((at % mask.width) * scale, Math.floor(at / mask.width) * scale),
  );
  return inside.filter((each) => each === label).length / inside.length;
}

const truly = (view: number, label: number) => (x: number, y: number) =>
  trueLabel(view, x, y) === label;

const { images, document } = discScene();
const masker = new Masker(images, images);

describe("masks", () => {
  it.each([
    { model: "fundamental" },
    { model: "homography" },
    { model: "fundamental", gain: 0.5 },
    { model: "homography", zoom: 2 },
  ])("follow both structures in both photos, with %j", (options) => {
    const scene = discScene(options);
    new Masker(scene.images, scene.images).masksOf(scene.document).forEach((mask, view) => {
      expect(share(mask, DISC_LABEL, truly(view, DISC_LABEL))).toBeGreaterThan(0.97);
      expect(share(mask, WALL_LABEL, truly(view, WALL_LABEL))).toBeGreaterThan(0.95);
      expect(share(mask, DISC_LABEL, truly(view, WALL_LABEL))).toBeLessThan(0.005);
    });
  });

  it("give no label to what leaves the photo, is covered, or is in one photo only", () => {
    const [mask] = masker.masksOf(document);
    expect(share(mask, 0, (x) => x < 11)).toBeGreaterThan(0.95);
    const covered = (x: number, y: number) => x > 12 && !inBox(x, y) && trueLabel(0, x, y) === 0;
    expect(share(mask, 0, covered)).toBeGreaterThan(0.85);
    expect(share(mask, 0, inBox)).toBeGreaterThan(0.95);
  });

  it("spread a stroke to the next edge, and let a later stroke cover it", () => {
    const path = [BOX.left + 8, BOX.top + 8, BOX.left + 28, BOX.top + 28];
    const stroke = { view: 0, label: DISC_LABEL, radius: 3, path } as const;
    const [mask, other] = masker.masksOf({ ...document, maskStrokes: [stroke] });
    expect(share(mask, DISC_LABEL, inBox)).toBeGreaterThan(0.9);
    expect(share(mask, DISC_LABEL, truly(0, WALL_LABEL))).toBeLessThan(0.005);
    expect(share(other, DISC_LABEL, inBox)).toBe(0);

    const maskStrokes = [stroke, { ...stroke, label: 0 }];
    expect(share(masker.masksOf({ ...document, maskStrokes })[0], 0, inBox)).toBeGreaterThan(0.95);
  });

  it("leave out an ignored area", () => {
    const top = areaOf({ width: 1, height: 4 }, [1, 0, 0, 0]);
    const [first, second] = masker.masksOf({ ...document, ignored: [null, top] });
    expect(share(second, 0, (_, y) => y < 40)).toBe(1);
    expect(share(first, WALL_LABEL, (_, y) => y < 40)).toBeGreaterThan(0.9);
  });

  it("are the same after edits as when made anew", () => {
    masker.masksOf(document);
    const edited = deleteStructure(document, WALL_LABEL);
    const masks = masker.masksOf(edited);
    expect(new Set(masks[0].labels)).toEqual(new Set([0, DISC_LABEL]));
    expect(masks).toEqual(new Masker(images, images).masksOf(edited));
  });

  it("follow the matches of a structure that has no model", () => {
    const structures = document.structures.map((structure) => ({ ...structure, fitted: null }));
    const [mask] = masker.masksOf({ ...document, structures });
    expect(share(mask, DISC_LABEL, truly(0, DISC_LABEL))).toBeGreaterThan(0.97);
  });

  it("are blank for photos that the matches miss, however small", () => {
    const dot = { width: 1, height: 1, channels: 1, pixels: Uint8Array.of(9) } as const;
    const masks = new Masker([dot, dot], [dot, dot]).masksOf(document);
    expect(masks.map(({ labels }) => [...labels])).toEqual([[0], [0]]);
  });

  it("are worked at a capped size", () => {
    expect(workingSide(SIZE)).toBe(240);
    expect(workingSide({ width: 20_000, height: 5000 })).toBe(693);
  });
});
