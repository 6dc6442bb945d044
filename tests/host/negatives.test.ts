import { expect, test } from "vitest";
import { polaritySample } from "../../core/matching/appearance.ts";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../core/matching/settings.ts";
import { fitModel } from "../../core/geometry/fit-model.ts";
import { pointsToRows, selectRows } from "../../core/points.ts";
import { sourceOf } from "../../host/storage/files/disk.ts";
import { describePhoto } from "../../host/storage/photos/photo-file.ts";
import { PhotoMatcher } from "../../host/workers/photo-matcher.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { HEIGHT, photoPair, SHIFTS, WIDTH } from "./fixtures/samples.ts";

test("a negative is matched, grown, snapped, ordered and masked like its positive", async () => {
  const [first, second] = photoPair();
  const header = second.length - WIDTH * HEIGHT;
  const negative = second.map((byte, at) => (at < header ? byte : 255 - byte));
  const [a, b, inverse] = await Promise.all(
    [first, second, negative].map((bytes) =>
      describePhoto({ source: sourceOf({ name: "p.pgm", bytes }) }),
    ),
  );
  let detections = 0;
  const matcher = new PhotoMatcher((name, input, control) => {
    if (name === "detect") detections++;
    return runHere(name, input, control);
  });

  const resultsOf = async (photos) => {
    const searches = photos.map((photo) => ({ photo, settings, ignored: null }));
    const all = (await matcher.match(searches)).points;
    const [dx, dy] = SHIFTS[0];
    const onLeft = pointsToRows(all).flatMap(([x1, y1, x2, y2], row) =>
      Math.hypot(x2 - x1 - dx, y2 - y1 - dy) < 1 ? row : [],
    );
    const points = selectRows(all, onLeft.slice(0, 60));
    const labels = new Int32Array(points.count).fill(1);
    const structures = [{ label: 1, fitted: fitModel("homography", points, [...labels.keys()]) }];
    const known = { model: "homography", points, labels, structures } as const;
    const scene = {
      ...known,
      ids: labels.map((_, row) => row),
      maskStrokes: [],
      frozenMasks: [null, null],
      ignored: [null, null],
    };
    const click = { point: [60, 70], guess: [64 + dx, 67 + dy] };
    const [mask] = await runHere("fullSizeMasks", { photos, scene });
    return {
      matches: pointsToRows(all),
      more: (await matcher.findMore(searches, known, {})).points.count,
      snap: await runHere("snap", { photos, ...click, sample: polaritySample(points, labels) }),
      order: await runHere("findPhotoOrder", { photos, points, labels }),
      masked: mask.labels.reduce((sum, label) => sum + label),
    };
  };
  const positive = await resultsOf([a, b]);
  expect(detections).toBe(2);
  expect(positive).toMatchObject({ order: "as-given", snap: { snapped: true } });
  expect(positive.more).toBeGreaterThan(50);
  expect(positive.masked).toBeGreaterThan(0.35 * WIDTH * HEIGHT);
  expect(await resultsOf([a, inverse])).toEqual(positive);
});
