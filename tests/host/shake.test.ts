/** The accuracy benchmark's figures hold only if a shaken copy's truth moves with its pixels. */
import { expect, test } from "vitest";
import { residualsTo } from "../../core/geometry/fit-model.ts";
import { pointsFromRows, rowOf } from "../../core/points.ts";
import { decodePhoto } from "../../host/images/decode.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { pixelsUnder } from "../bench/accuracy/real-scenes.ts";
import { surveyedF } from "../bench/accuracy/real-sets.ts";
import { shakeScene } from "../bench/accuracy/shake.ts";

const [width, height] = [120, 80];

function imageOf([x, y]: number[], valueAt: (distance: number) => number) {
  const pixels = new Uint8Array(width * height).map((_, at) =>
    valueAt(Math.hypot((at % width) - x, Math.floor(at / width) - y)),
  );
  return { width, height, channels: 1, pixels } as const;
}

function centroidOf({ width, pixels }) {
  const sum = (weight) => pixels.reduce((total, grey, at) => total + grey ** 2 * weight(at), 0);
  return [sum((at) => at % width), sum((at) => Math.floor(at / width))].map(
    (it) => it / sum(() => 1),
  );
}

test("a shake moves the check points, the true labels and the cameras with the photos", async () => {
  const K = [100, 0, 55, 0, 100, 42, 0, 0, 1];
  const cameras = { K1: K, K2: K, R: [0.96, 0, 0.28, 0, 1, 0, -0.28, 0, 0.96], t: [1, 0.5, 0.08] };
  // The point (−1, −1, 4) as both cameras see it.
  const places = [
    [30, 17],
    [55 + 116 / 4.2, 42 - 50 / 4.2],
  ];
  const photos = [];
  for (const place of places) {
    const blob = imageOf(place, (distance) => 250 * Math.exp(-(distance ** 2) / 30));
    photos.push({ name: "blob.png", bytes: await encodeImage(blob, "png"), width, height });
  }
  const truth = imageOf(places[0], (distance) => +(distance < 2));
  const scene = { name: "blob", photos, truth, cameras, check: pointsFromRows([places.flat()], 4) };

  const sides = new Set();
  for (const shake of [1, 2, 3, 4]) {
    const copy = await shakeScene(scene, shake);
    const images = await Promise.all(copy.photos.map((it) => decodePhoto(it, { grey: true })));
    const seen = images.flatMap(({ image }) => centroidOf(image));
    expect(seen).toEqual(Array.from(rowOf(copy.check, 0), (it) => expect.closeTo(it, 1)));
    expect(pixelsUnder(copy.truth, copy.check)[0]).toBe(1);
    expect(residualsTo("fundamental", surveyedF(copy), copy.check)[0]).toBeLessThan(1e-6);
    sides.add(seen[0] < width / 2);
  }
  expect(sides.size).toBe(2);
});
