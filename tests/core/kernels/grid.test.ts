import { expect, it } from "vitest";
import { runPixelLoop } from "../../../core/kernels/pixel-kernel.ts";
import { Random } from "../../../core/random.ts";

const [WIDTH, HEIGHT] = [13, 5];

/** Dark left of column 6, and light from there on. */
const IMAGE = new Float32Array(4 * WIDTH * HEIGHT).map((_, at) =>
  at % 4 === 3 && (at >> 2) % WIDTH >= 6 ? 100 : 0,
);

it("a geodesic distance is the octile length of a path, with the contrast that it crosses", () => {
  const distances = new Float32Array(WIDTH * HEIGHT).fill(Infinity);
  distances[2 * WIDTH + 3] = 0;
  runPixelLoop("gridGeodesics", [IMAGE, WIDTH, HEIGHT, 1, 0.5], [distances]);
  expect(distances[0]).toBeCloseTo(1 + 2 * Math.SQRT2, 4);
  expect(distances[2 * WIDTH + 12]).toBeCloseTo(8 + Math.hypot(1, 50), 4);
});

it("the cut follows the image's edge through noisy gains, between what is certain", () => {
  const random = new Random(1);
  const gains = new Float32Array(WIDTH * HEIGHT).map((_, cell) => {
    const x = cell % WIDTH;
    return x === 0 ? 100 : x === WIDTH - 1 ? -100 : random.between(-0.3, 0.3);
  });
  const u = new Float32Array(WIDTH * HEIGHT);
  runPixelLoop("cutGrid", [IMAGE, WIDTH, HEIGHT, gains, 2, 0.1, 10, 200], [u]);
  expect([...u].map(Math.round)).toEqual([...u].map((_, cell) => Number(cell % WIDTH < 6)));
});
