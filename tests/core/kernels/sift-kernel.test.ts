/** Each loop of the kernel against a plain statement of its result. */
import { expect, test } from "vitest";
import { withOpenCv } from "../../../core/matching/opencv.ts";
import { SiftKernel } from "../../../core/kernels/sift-kernel.ts";
import { Random } from "../../../core/random.ts";

const [WIDTH, HEIGHT] = [75, 61];
const TURN = 2 * Math.PI;

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const inside = (margin: number) =>
  range(margin, HEIGHT - margin).flatMap((y) => range(margin, WIDTH - margin).map((x) => [x, y]));

/** The share of a sample that a bin takes, by its distance from the bin in bins. */
const tent = (distance: number) => Math.max(0, 1 - Math.abs(distance));
const circularTent = (turns: number, bin: number, bins: number) =>
  tent(bins * (turns - bin / bins - Math.round(turns - bin / bins)));

function noise(levels = 2 ** 15) {
  const kernel = new SiftKernel();
  const size = { width: WIDTH, height: HEIGHT };
  const [stack, spare] = kernel.allocate([size, { ...size, width: 2 * WIDTH }], 4);
  const random = new Random(1);
  const layers = range(0, 4).map((layer) => kernel.layer(stack, layer));
  for (const layer of layers) layer.set(layer.map(() => random.below(levels) - levels / 2));
  const at = (layer: number, x: number, y: number) => layers[layer][y * WIDTH + x];
  return { kernel, stack, spare, at };
}

/** Layer 1 as smooth noise, and its gradients as seen from a point. */
function gradientsAround(x: number, y: number) {
  const { kernel, stack, at } = noise();
  kernel.blur(stack, 0, 1, { sigma: 2, radius: 7 });
  const gradients = inside(1).map(([u, v]) => {
    const [gx, gy] = [at(1, u + 1, v) - at(1, u - 1, v), at(1, u, v + 1) - at(1, u, v - 1)];
    return { dx: u - x, dy: v - y, length: Math.hypot(gx, gy), turns: Math.atan2(gy, gx) / TURN };
  });
  return { kernel, place: { stack, layer: 1, x, y }, gradients };
}

const largestGap = (actual: ArrayLike<number>, expected: number[]) =>
  Math.max(...expected.map((value, at) => Math.abs(value - actual[at])));

test.each([
  [1.2, 5],
  [3.1, 11],
])("blur is a Gaussian of σ %d with mirrored borders", (sigma, radius) => {
  const { kernel, stack, at } = noise();
  kernel.blur(stack, 0, 1, { sigma, radius });
  const taps = range(-radius, radius + 1);
  const weight = (tap: number) => Math.exp(-(tap ** 2) / (2 * sigma ** 2));
  const mean = (valueAt: (tap: number) => number) =>
    sum(taps.map((tap) => weight(tap) * valueAt(tap))) / sum(taps.map(weight));
  const mirror = (index: number, count: number) => Math.min(Math.abs(index), 2 * count - 2 - index);
  const expected = inside(0).map(([x, y]) =>
    mean((dy) => mean((dx) => at(0, mirror(x + dx, WIDTH), mirror(y + dy, HEIGHT)))),
  );
  expect(largestGap(kernel.layer(stack, 1), expected)).toBeLessThan(3);
});

test("blurs in turn give the very samples that OpenCV's give", async () => {
  const { kernel, stack, spare } = noise();
  const blurs = [1.2, 1.9, 3.1].map((sigma) => ({ sigma, radius: Math.round(3.5 * sigma) }));
  kernel.blurCascade(stack, blurs, { stack: spare, layer: 0 });
  await withOpenCv(({ cv, own }) => {
    const [floats, samples] = [own(new cv.Mat(HEIGHT, WIDTH, cv.CV_32F)), own(new cv.Mat())];
    floats.data32F.set(kernel.layer(stack, 0));
    blurs.forEach(({ sigma, radius }, before) => {
      cv.GaussianBlur(floats, floats, new cv.Size(2 * radius + 1, 2 * radius + 1), sigma);
      floats.convertTo(samples, cv.CV_16S);
      expect([...kernel.layer(stack, before + 1)]).toEqual([...samples.data16S]);
    });
  });
});

test.each([
  [2 ** 15, 20_000],
  [8, 2],
])("extrema among %d levels pass the threshold and their 26 neighbours", (levels, threshold) => {
  const { kernel, stack, at } = noise(levels);
  const difference = (layer: number, x: number, y: number) => at(layer + 1, x, y) - at(layer, x, y);
  const expected = inside(2).filter(([x, y]) => {
    const centre = difference(1, x, y);
    const cube = range(0, 27).map(
      (i) =>
        Math.sign(centre) *
        difference(Math.floor(i / 9), x + (i % 3) - 1, y + (Math.floor(i / 3) % 3) - 1),
    );
    // The centre is the 14th of the cube, and must be the first of its highest values.
    return Math.abs(centre) > threshold && cube.indexOf(Math.max(...cube)) === 13;
  });
  const found: number[][] = [];
  kernel.forEachExtremum(stack, 1, { threshold, margin: 2 }, (x, y) => found.push([x, y]));
  expect(expected.length).toBeGreaterThan(50);
  expect(found).toEqual(expected);
});

const PLACES = [
  [37.3, 29.8, 0.7],
  [30, 30, 0],
  [5.5, 54.2, Math.PI / 2],
  [69.4, 5.1, 4],
];

test.each(PLACES)(
  "directions at %d, %d are gradient lengths under a Gaussian, by angle",
  (x, y) => {
    const spread = 3.4;
    const { kernel, place, gradients } = gradientsAround(x, y);
    const window = (distance: number) => (distance > 3 ? 0 : Math.exp(-(distance ** 2) / 2));
    const expected = range(0, 36).map((bin) =>
      sum(
        gradients.map(
          ({ dx, dy, length, turns }) =>
            length * window(Math.hypot(dx, dy) / spread) * circularTent(turns, bin, 36),
        ),
      ),
    );
    expect(largestGap(kernel.orientationHistogram(place, spread), expected)).toBeLessThan(
      0.03 * Math.max(...expected),
    );
  },
);

test.each(PLACES)("the descriptor at %d, %d, turned by %d, is Lowe's", (x, y, angle) => {
  const cell = 6.3;
  const { kernel, place, gradients } = gradientsAround(x, y);
  const entries = range(0, 128).map((entry) => {
    const [row, column, bin] = [entry >> 5, (entry >> 3) & 3, entry & 7];
    return sum(
      gradients.map(({ dx, dy, length, turns }) => {
        const u = (dx * Math.cos(angle) + dy * Math.sin(angle)) / cell;
        const v = (dy * Math.cos(angle) - dx * Math.sin(angle)) / cell;
        const share = tent(u + 1.5 - column) * tent(v + 1.5 - row);
        return (
          length *
          Math.exp(-(u * u + v * v) / 8) *
          share *
          circularTent(turns - angle / TURN, bin, 8)
        );
      }),
    );
  });
  const unit = (vector: number[]) => vector.map((value) => value / Math.hypot(...vector));
  const expected = unit(unit(entries).map((value) => Math.min(value, 0.2))).map(
    (value) => 512 * value,
  );
  expect(largestGap(kernel.describe(place, angle, cell), expected)).toBeLessThan(1);
});
