import { describe, expect, test } from "vitest";
import { detectFeatures } from "../../../core/matching/detect.ts";
import { matchFeatures } from "../../../core/matching/match.ts";
import { positionOf } from "../../../core/matching/matches.ts";
import { DETECTOR_NAMES } from "../../../core/matching/settings.ts";
import { median } from "../../../core/order-statistics.ts";
import { pointsToRows } from "../../../core/points.ts";
import { detect, misses, paint, settings, texture, turn, warped, within } from "./textures.ts";

const wall = texture(1);
const photo = paint(wall);

async function matchView(
  homography: number[],
  changes = {},
  view = paint(warped(wall, homography)),
) {
  const [first, second] = [await detect(photo, changes), await detect(view, changes)];
  return matchFeatures(first, second, settings(changes));
}

function expectNoOffset(offsets: number[][], pixels: number) {
  const correct = within(3, offsets);
  expect(correct.length).toBeGreaterThan(Math.max(100, 0.9 * offsets.length));
  for (const axis of [0, 1]) {
    expect(Math.abs(median(correct.map((offset) => offset[axis])))).toBeLessThan(pixels);
  }
}

describe("SIFT keypoints", () => {
  test.each([1.5, 3, 6, 12])(
    "lie at the centre of a blob of σ %d, and have its size",
    async (sigma) => {
      const [x, y] = [80.3, 70.65];
      const blob = (u: number, v: number) =>
        40 + 180 * Math.exp(-((u - x) ** 2 + (v - y) ** 2) / (2 * sigma ** 2));
      const features = await detect(paint(blob, 161, 147));
      const gaps = Array.from(features.scales, (_, index) => {
        const [u, v] = positionOf(features, index);
        return Math.hypot(u - x, v - y);
      });
      expect(Math.min(...gaps)).toBeLessThan(0.02 * sigma + 0.02);
      // A difference of Gaussians is named after the narrower of the two.
      const scale = features.scales[gaps.indexOf(Math.min(...gaps))];
      expect((scale * 2 ** (1 / 6)) / sigma).toBeCloseTo(1, 1);
    },
  );

  test("of a mirrored photo are the mirrored keypoints", async () => {
    const plain = await detect(paint(wall, 201, 150));
    const mirrored = await detect(paint((x, y) => wall(200 - x, y), 201, 150));
    const others = Array.from(mirrored.scales, (_, index) => positionOf(mirrored, index));
    const found = Array.from(plain.scales, (_, index) => positionOf(plain, index)).filter(
      ([x, y]) => others.some(([u, v]) => Math.abs(200 - u - x) + Math.abs(v - y) < 0.05),
    );
    expect(plain.count).toBeGreaterThan(300);
    expect(found.length).toBeGreaterThan(0.97 * plain.count);
  });

  test("are as many in a dim photo", async () => {
    const dim = await detect(paint((x, y) => 0.45 * wall(x, y)));
    expect(dim.count).toBeGreaterThan(0.85 * (await detect(photo)).count);
  });

  test("keep a share for a faint object beside a busy one", async () => {
    const mixed = paint((x, y) => (x < 240 ? wall(x, y) : 128 + 0.4 * (wall(x, y) - 128)));
    const { positions } = await detect(mixed, { maxFeatures: 500 });
    expect(positions.filter((x, at) => at % 2 === 0 && x > 245).length).toBeGreaterThan(10);
  });
});

describe("SIFT matches", () => {
  test.each([
    [90, 1],
    [180, 1],
    [37, 1],
    [-120, 1.6],
  ])("have no offset after a turn by %d° and a zoom by %d", async (degrees, zoom) => {
    const homography = turn(degrees, zoom);
    expectNoOffset(misses(await matchView(homography), homography), 0.03);
  });

  test("are in full-size pixels when photos differ in size and one is shrunk", async () => {
    const homography = [2.5, 0, 0.75, 0, 2.5, 0.75, 0, 0, 1];
    const large = paint(warped(wall, homography), 800, 600);
    const matches = await matchView(homography, { maxMegapixels: 0.13 }, large);
    expectNoOffset(misses(matches, homography), 0.05);
  });

  test("are in full-size pixels when the caller shrank the photo", async () => {
    const enlarged = await detectFeatures(photo, { width: 960, height: 720 }, settings());
    const matches = matchFeatures(await detect(photo), enlarged, settings());
    expect(enlarged.pixelSize).toBe(3);
    expectNoOffset(misses(matches, [3, 0, 1, 0, 3, 1, 0, 0, 1]), 1e-9);
  });

  test("with RootSIFT are as sound, and scored differently", async () => {
    const rooted = await matchView(turn(20), { rootSift: true });
    expectNoOffset(misses(rooted, turn(20)), 0.03);
    expect(rooted.scores[0]).not.toBe((await matchView(turn(20))).scores[0]);
  });

  test("pass the ratio test, come best first and never repeat", async () => {
    const { points, scores } = await matchView(turn(20), { ratio: 0.4 });
    expect(scores).toEqual(scores.toSorted());
    expect(scores.at(-1)).toBeLessThan(0.4);
    expect(scores.at(-1)).toBeGreaterThan(0.38);
    expect(new Set(pointsToRows(points).map(String)).size).toBe(points.count);
  });

  test("lose mostly wrong ones to the mutual check", async () => {
    const [mutual, oneWay] = await Promise.all(
      [true, false].map(async (mutual) =>
        misses(await matchView(turn(45), { ratio: 1, mutual }), turn(45)),
      ),
    );
    const wrong = (offsets: number[][]) => offsets.length - within(3, offsets).length;
    expect(wrong(mutual)).toBeLessThan(0.4 * wrong(oneWay));
    expect(within(3, mutual).length).toBeGreaterThan(0.95 * within(3, oneWay).length);
  });
});

describe.each(DETECTOR_NAMES)("%s", (detector) => {
  test("matches an upside-down photo with no offset", async () => {
    expectNoOffset(misses(await matchView(turn(180), { detector }), turn(180)), 0.15);
  });

  test("keeps to the most keypoints, and gives the same ones every time", async () => {
    const few = await detect(photo, { detector, maxFeatures: 60 });
    await detect(paint(texture(2), 400, 300), { detector });
    expect(few.count).toBeGreaterThan(50);
    expect(few.count).toBeLessThanOrEqual(60);
    expect(await detect(photo, { detector, maxFeatures: 60 })).toEqual(few);
  });

  test.each([
    ["a blank photo", paint(() => 200)],
    ["one pixel", paint(wall, 1, 1)],
    ["a thin strip", paint(wall, 900, 3)],
  ])("finds nothing in %s", async (_name, image) => {
    const [none, some] = [await detect(image, { detector }), await detect(photo, { detector })];
    expect(none.count).toBe(0);
    expect(matchFeatures(none, some, settings()).points.count).toBe(0);
    expect(matchFeatures(some, none, settings()).points.count).toBe(0);
  });
});
