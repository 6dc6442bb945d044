import { expect, test } from "vitest";
import { runPixelLoop } from "../../../core/kernels/pixel-kernel.ts";
import { Random } from "../../../core/random.ts";

test("compares a cell's colour with the labelled cells around its place in another frame", () => {
  const [width, height, label] = [31, 17, 5];
  const random = new Random(1);
  const cells = Int32Array.from({ length: width * height }, (_, cell) => cell);
  const [image, other] = [0, 1].map(() =>
    new Float32Array(4 * cells.length).map(() => random.between(0, 40)),
  );
  const labels = Uint16Array.from(cells, () => label * random.below(3));
  const places = new Float32Array(2 * cells.length).map(() => random.between(-3, 34));
  const found = new Float32Array(4 * cells.length);
  const inputs = [image, other, width, height, labels, label, cells, cells.length, places];
  runPixelLoop("compareVicinities", inputs, [found]);

  const expected = [...cells].flatMap((cell) => {
    const [u, v] = [width, height].map((side, axis) =>
      Math.min(Math.max(places[2 * cell + axis], 0), side - 1),
    );
    const windowOf = (radius: number, step: number) =>
      [...cells].flatMap((at) => {
        const [x, y] = [at % width, Math.floor(at / width)];
        const offsets = [x - Math.round(u), y - Math.round(v)];
        if (offsets.some((offset) => Math.abs(offset) > radius || offset % step)) return [];
        const distance = Math.hypot(
          ...[0, 1, 2].map((c) => image[4 * cell + c] - other[4 * at + c]),
        );
        const weight = ((1 - (x - u) ** 2 / 7) * (1 - (y - v) ** 2 / 7)) ** 3;
        return [
          { weight, isOwn: Number(labels[at] === label), alike: (1 + (distance / 14) ** 2) ** -2 },
        ];
      });
    const [near, wide] = [windowOf(2, 1), windowOf(12, 3)];
    const sum = (over: typeof near, of: (it: (typeof near)[0]) => number) =>
      over.reduce((total, it) => total + of(it), 0);
    return [
      sum(near, (it) => it.weight * it.isOwn) / sum(near, (it) => it.weight),
      sum(near, (it) => it.weight * it.isOwn * it.alike) / sum(near, (it) => it.weight),
      sum(wide, (it) => it.isOwn * it.alike) / (1 + sum(wide, (it) => it.isOwn)),
      sum(wide, (it) => (1 - it.isOwn) * it.alike) / (1 + sum(wide, (it) => 1 - it.isOwn)),
    ];
  });
  expect(Math.max(...expected.map((value, at) => Math.abs(value - found[at])))).toBeLessThan(1e-4);
});
