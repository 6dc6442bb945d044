import { describe, expect, it } from "vitest";
import { areaOf } from "../../../core/geometry/painting.ts";
import type { PixelLabels } from "../../../core/image.ts";
import { correctedMask } from "../../../core/masks/correcting/corrected-mask.ts";
import { SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { upsampleMask } from "../../../core/masks/upsample.ts";
import { workingImageOf } from "../../../core/matching/working-image.ts";
import { maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { assignLabel } from "../../../core/project/label-edits.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { deleteStructure } from "../../../core/project/structure-edits.ts";
import {
  BOX,
  DISC_LABEL,
  discScene,
  inBox,
  shownAt,
  SIZE,
  trueLabel,
  WALL_LABEL,
} from "./disc-scene.ts";

/** Of the pixels of a region, the share that have a label. */
function share(mask: PixelLabels, label: number, region: (x: number, y: number) => boolean) {
  const scale = SIZE.width / mask.width;
  const inside = mask.labels.filter((_, at) =>
    region((at % mask.width) * scale, Math.floor(at / mask.width) * scale),
  );
  return inside.filter((each) => each === label).length / inside.length;
}

const truly = (view: number, label: number) => (x: number, y: number) =>
  trueLabel(view, x, y) === label;

const { images, document } = discScene();
const planes = discScene({ model: "homography" }).document;
const pair = new SegmentedPair(images, images);

const masks = (of, photos = pair) =>
  [0, 1].map((view) => correctedMask(photos, maskSceneOf(of), view));

describe("masks", () => {
  it.each([
    { model: "fundamental" },
    { model: "homography" },
    { model: "fundamental", gain: 0.5 },
    { model: "homography", zoom: 2 },
  ])("follow both structures in both photos, with %j", (options) => {
    const scene = discScene(options);
    masks(scene.document, new SegmentedPair(scene.images, scene.images)).forEach((mask, view) => {
      expect(share(mask, DISC_LABEL, truly(view, DISC_LABEL))).toBeGreaterThan(0.97);
      expect(share(mask, WALL_LABEL, truly(view, WALL_LABEL))).toBeGreaterThan(0.95);
      expect(share(mask, DISC_LABEL, truly(view, WALL_LABEL))).toBeLessThan(0.005);
    });
  });

  it("give no plane what leaves the photo, is covered, or is in one photo only", () => {
    const [mask] = masks(planes);
    expect(share(mask, 0, (x) => x < 11)).toBeGreaterThan(0.95);
    const covered = (x: number, y: number) => x > 12 && !inBox(x, y) && trueLabel(0, x, y) === 0;
    expect(share(mask, 0, covered)).toBeGreaterThan(0.85);
    expect(share(mask, 0, inBox)).toBeGreaterThan(0.95);
  });

  it("leave the background no holes, beside an object or along the border", () => {
    masks(document).forEach((mask, view) => {
      expect(new Set(mask.labels)).toEqual(new Set([WALL_LABEL, DISC_LABEL]));
      const hidden = (x, y) => shownAt(view, x, y) === WALL_LABEL && trueLabel(view, x, y) === 0;
      expect(share(mask, WALL_LABEL, hidden)).toBeGreaterThan(0.98);
    });
  });

  it("spread a stroke to the next edge, and let a later stroke cover it", () => {
    const path = [BOX.left + 8, BOX.top + 8, BOX.left + 28, BOX.top + 28];
    const stroke = { view: 0, label: DISC_LABEL, radius: 3, path } as const;
    const [mask, other] = masks({ ...document, maskStrokes: [stroke] });
    expect(share(mask, DISC_LABEL, inBox)).toBeGreaterThan(0.9);
    expect(share(mask, DISC_LABEL, truly(0, WALL_LABEL))).toBeLessThan(0.005);
    expect(share(other, DISC_LABEL, inBox)).toBe(0);

    const maskStrokes = [stroke, { ...stroke, label: 0 }];
    expect(share(masks({ ...document, maskStrokes })[0], 0, inBox)).toBeGreaterThan(0.95);
  });

  it("leave out an ignored area", () => {
    const top = areaOf({ width: 1, height: 4 }, [1, 0, 0, 0]);
    const [first, second] = masks({ ...document, ignored: [null, top] });
    expect(share(second, 0, (_, y) => y < 40)).toBe(1);
    expect(share(first, WALL_LABEL, (_, y) => y < 40)).toBeGreaterThan(0.9);
  });

  it("are the same after edits as when made anew", () => {
    masks(document);
    const edited = assignLabel(
      document,
      rowsLabelled(document.labels, DISC_LABEL).subarray(0, 5),
      0,
    );
    expect(masks(edited)).toEqual(masks(edited, new SegmentedPair(images, images)));
  });

  it("do not spread an object over the photo where there is no background", () => {
    const [mask] = masks(deleteStructure(document, WALL_LABEL));
    expect(share(mask, DISC_LABEL, truly(0, DISC_LABEL))).toBeGreaterThan(0.97);
    expect(share(mask, 0, truly(0, WALL_LABEL))).toBeGreaterThan(0.99);
  });

  it("follow the matches of a structure that has no model", () => {
    const structures = document.structures.map((structure) => ({ ...structure, fitted: null }));
    const [mask] = masks({ ...document, structures });
    expect(share(mask, DISC_LABEL, truly(0, DISC_LABEL))).toBeGreaterThan(0.97);
  });

  it("are blank for photos that the matches miss, however small", () => {
    const dot = { width: 1, height: 1, channels: 1, pixels: Uint8Array.of(9) } as const;
    const blank = masks(document, new SegmentedPair([dot, dot], [dot, dot]));
    expect(blank.map(({ labels }) => [...labels])).toEqual([[0], [0]]);
  });

  it("are worked at a capped size", () => {
    expect(workingImageOf(images[0], { width: 20_000, height: 5000 }).width).toBe(693);
  });

  it("follow an edge of the photo that lies inside a cell", () => {
    const size = { width: 4000, height: 480 };
    const pixels = new Uint8Array(size.width * size.height).map((_, at) =>
      at % size.width < 2001 ? 40 : 200,
    );
    const photo = { ...size, channels: 1, pixels } as const;
    const image = workingImageOf(photo, size);
    const columns = new Int32Array(image.width * image.height).map((_, at) =>
      at % image.width < 500 ? 1 : 2,
    );
    const row = upsampleMask({ image, columns, labels: [0, 1, 2] }, photo, size).labels.subarray(
      -size.width,
    );
    expect(row.indexOf(2)).toBe(2001);
  });
});
