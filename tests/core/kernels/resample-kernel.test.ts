/** The kernel against a plain statement of its result, on noise. */
import { expect, test } from "vitest";
import type { Image } from "../../../core/image.ts";
import { enlargeInto, shrinkGrey } from "../../../core/kernels/resample-kernel.ts";
import { Random } from "../../../core/random.ts";

function noise(width: number, height: number): Image {
  const random = new Random(width);
  const pixels = new Uint8Array(width * height).map(() => random.below(256));
  return { width, height, channels: 1, pixels };
}

function plainly(image: Image, width: number, height: number, filter: (x: number) => number) {
  const meanAt = (index: number, from: number, to: number, valueAt: (at: number) => number) => {
    const [centre, stretch] = [((index + 0.5) * from) / to - 0.5, Math.max(1, from / to)];
    let [sum, total] = [0, 0];
    for (let at = Math.floor(centre - 3 * stretch); at <= centre + 3 * stretch; at++) {
      const weight = filter(Math.abs(at - centre) / stretch);
      sum += weight * valueAt(Math.min(Math.max(at, 0), from - 1));
      total += weight;
    }
    return sum / total;
  };
  return Array.from({ length: width * height }, (_, at) =>
    meanAt(at % width, image.width, width, (x) =>
      meanAt(
        Math.floor(at / width),
        image.height,
        height,
        (y) => image.pixels[y * image.width + x],
      ),
    ),
  );
}

const largestGap = (actual: ArrayLike<number>, expected: number[]) =>
  Math.max(...expected.map((value, at) => Math.abs(value - actual[at])));

test.each([
  [37, 22, 74, 44],
  [37, 22, 45, 27],
  [1, 9, 2, 18],
])("%d × %d is enlarged bilinearly to %d × %d", (fromWidth, fromHeight, width, height) => {
  const [image, samples] = [noise(fromWidth, fromHeight), new Int16Array(width * height)];
  enlargeInto(samples, image, { width, height });
  const greys = plainly(image, width, height, (x) => Math.max(0, 1 - x));
  const expected = greys.map((grey) => 128 * (grey - 128));
  expect(largestGap(samples, expected)).toBeLessThan(3);
});

test.each([
  [75, 61, 55, 44],
  [130, 41, 19, 6],
  [90, 2, 1, 1],
])("%d × %d is shrunk by Lanczos's filter to %d × %d", (fromWidth, fromHeight, width, height) => {
  const image = noise(fromWidth, fromHeight);
  const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  const greys = plainly(image, width, height, (x) => (x < 3 ? sinc(x) * sinc(x / 3) : 0));
  const expected = greys.map((grey) => Math.min(Math.max(grey, 0), 255));
  expect(largestGap(shrinkGrey(image, { width, height }).pixels, expected)).toBeLessThan(0.55);
});
