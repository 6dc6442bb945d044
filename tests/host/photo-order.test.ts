import { expect, test } from "vitest";
import { pointsFromRows } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import { sourceAt, sourceOf } from "../../host/storage/files/disk.ts";
import { loadData } from "../../host/storage/load-data.ts";
import { describePhoto } from "../../host/storage/photos/photo-file.ts";
import { findPhotoOrder } from "../../host/storage/photos/photo-order.ts";
import { hasPublicData, publicData, publicNames } from "../support/public-data.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, photoPair, SHIFTS, table, WIDTH } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const random = new Random(3);
const ROWS = Array.from({ length: 80 }, () => {
  const [x, y] = [random.between(20, 100), random.between(20, 140)];
  return [x, y, x + SHIFTS[0][0], y + SHIFTS[0][1]];
});

async function orderOf(files, rows = ROWS, label = 1) {
  const photos = await Promise.all(
    files.map((bytes) => describePhoto({ source: sourceOf({ name: "p.pgm", bytes }) })),
  );
  const labels = new Int32Array(rows.length).fill(label);
  return findPhotoOrder({ photos, points: pointsFromRows(rows, 4), labels });
}

test("matches tell which photo is the first, also normalised ones", async () => {
  const normalised = ROWS.map((row) => row.map((value, at) => value / [WIDTH, HEIGHT][at % 2]));
  for (const rows of [ROWS, normalised]) {
    expect(await orderOf(photoPair(), rows)).toBe("as-given");
    expect(await orderOf(photoPair().reverse(), rows)).toBe("swapped");
  }
});

test("only inliers can rule photos out, and too few or still matches tell nothing", async () => {
  const unrelated = [photoPair()[0], photoPair(2)[1]];
  expect(await orderOf(unrelated)).toBe("neither");
  expect(await orderOf(unrelated, ROWS, 0)).toBe("unknown");
  const still = ROWS.map(([x, y]) => [x, y, x, y]);
  for (const rows of [[], ROWS.slice(0, 1), still]) {
    expect(await orderOf(photoPair(), rows, 0)).toBe("unknown");
  }
});

test("photos that are opened with a table in the wrong order change places", async () => {
  const [first, second] = photoPair();
  const at = folderWith({
    "m.csv": table(ROWS.map((row) => [...row, 1])),
    "y.pgm": first,
    "x.pgm": second,
  });
  const { document } = await testHost().openPaths(at("m.csv"), at("x.pgm"), at("y.pgm"));
  expect(document.photos.map(({ name }) => name)).toEqual(["y.pgm", "x.pgm"]);
});

test.skipIf(!hasPublicData)(
  "it is right on AdelaideRMF's moving objects, outliers and all",
  async () => {
    for (const name of publicNames("adelaide/fundamental", /\.mat$/)) {
      const { document, photos } = await loadData({
        source: sourceAt(publicData("adelaide/fundamental", name)),
      });
      const input = { points: document.points, labels: document.labels.map(() => 0) };
      expect(await findPhotoOrder({ ...input, photos: photos.toReversed() }), name).toBe("swapped");
    }
  },
);
