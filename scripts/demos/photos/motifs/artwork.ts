/** Pictures for posters, covers and packets. Each fills its canvas, and no two are alike. */
import { arc, curve, leaf, polar, star, TAU } from "../paint/shapes.ts";
import type { Random } from "../../../../core/random.ts";
import type { Canvas, Point } from "../paint/canvas.ts";
import { type Colour, lighten, mix, pick, vary, WHITE } from "../paint/colour.ts";
import type { Painter } from "../scene.ts";

export const CREAM = 0xf6ecd4;
export const INK = 0x1e2a3a;
export const INKS = [0xd9482b, 0xf0b030, 0x1f7a80, 0x24467a, 0xe88c6a, 0x5c8f4e, CREAM, INK];
const GREENS = [0x2c6b45, 0x4f9150, 0x8ab861, 0x1d4d3a];

function anywhere({ width, height }: Canvas, random: Random): Point {
  return [random.between(0, width), random.between(0, height)];
}

/** Hills and firs under a low sun. */
export function landscape(canvas: Canvas, random: Random): void {
  const { width, height } = canvas;
  const size = Math.min(width, height);
  const [sky, land] = pick(
    [
      [0xf08a4b, 0x17394a],
      [0x5aa9c9, 0x1c4a3a],
      [0xe9b44c, 0x3a2a4d],
    ],
    random,
  );
  canvas.gradient(sky, CREAM);
  canvas.disc(
    [random.between(0.25, 0.75) * width, 0.26 * height],
    0.15 * size,
    lighten(CREAM, 0.5),
  );
  for (let i = 0; i < 7; i++) {
    const bird: Point = [random.between(0, width), random.between(0.05, 0.3) * height];
    const [left, right] = [-2.6, -0.5].map((angle) =>
      polar(bird, 0.04 * size, angle + random.between(-0.3, 0.3)),
    );
    canvas.stroke([left, bird, right], 0.012 * size, land);
  }
  for (let ridge = 0; ridge < 4; ridge++) {
    const colour = mix(mix(sky, CREAM, 0.5), land, 0.25 + 0.22 * ridge);
    const level = (0.42 + 0.15 * ridge) * height;
    const peaks = Array.from({ length: 9 }, (_, i): Point => [
      (i * width) / 8,
      level + random.between(-0.09, 0.06) * height,
    ]);
    canvas.polygon([[0, height], ...peaks, [width, height]], colour);
    for (let i = 0; i < 4 * ridge; i++) {
      const foot: Point = [random.between(0, width), level + random.between(0.04, 0.14) * height];
      const tall = random.between(0.04, 0.07) * ridge * size;
      fir(canvas, foot, tall, i % 3 ? lighten(land, -0.35) : mix(CREAM, sky, 0.4));
    }
  }
}

function fir(canvas: Canvas, [x, y]: Point, height: number, colour: Colour): void {
  for (const tier of [0, 0.25, 0.5]) {
    const [base, half] = [y - tier * height, (0.27 - 0.24 * tier) * height];
    canvas.polygon(
      [
        [x - half, base],
        [x + half, base],
        [x, base - height / 2],
      ],
      colour,
    );
  }
}

/** Leaves, blossom and fruit, about so many leaves across. */
export function orchard(ground: Colour, fruits: readonly Colour[], across: number): Painter {
  return (canvas, random) => {
    canvas.fill(ground);
    const size = canvas.width / across;
    const count = (canvas.width * canvas.height) / size ** 2;
    for (let i = 0; i < 4 * count; i++) {
      const [stalk, angle] = [anywhere(canvas, random), random.between(0, TAU)];
      const length = random.between(0.45, 0.9) * size;
      canvas.polygon(leaf(stalk, length, angle), vary(GREENS, 0.12, random));
      canvas.stroke([stalk, polar(stalk, 0.75 * length, angle)], 0.025 * size, CREAM, 0.55);
    }
    for (let i = 0; i < count; i++) {
      const [centre, radius] = [anywhere(canvas, random), random.between(0.12, 0.32) * size];
      const colour = vary(fruits, 0.08, random);
      canvas.disc(centre, radius, lighten(colour, -0.2));
      canvas.disc(polar(centre, 0.12 * radius, -2.2), 0.86 * radius, colour);
      canvas.disc(polar(centre, 0.45 * radius, -2.2), 0.18 * radius, WHITE, 0.7);
      blossom(canvas, anywhere(canvas, random), random.between(0.08, 0.16) * size, random);
    }
  };
}

function blossom(canvas: Canvas, centre: Point, radius: number, random: Random): void {
  const start = random.between(0, TAU);
  for (let petal = 0; petal < 5; petal++) {
    canvas.disc(polar(centre, 0.6 * radius, start + (petal * TAU) / 5), 0.42 * radius, 0xfffaf0);
  }
  canvas.disc(centre, 0.3 * radius, 0xe09a20);
}

/** Square tiles, each with a simple shape in two inks. */
export function tiles(across: number, inks = INKS): Painter {
  return (canvas, random) => {
    const side = canvas.width / across;
    for (let top = 0; top < canvas.height; top += side) {
      for (let column = 0; column < across; column++) {
        paintTile(canvas.part([column * side, top, side, side], 1), random, inks);
      }
    }
  };
}

function paintTile(tile: Canvas, random: Random, inks: readonly Colour[]): void {
  const [ground, ink, spot] = Array.from(random.permutation(inks.length), (i) => inks[i]);
  const [x, y] = [random.below(2), random.below(2)];
  const figures = [
    () => tile.disc([x, y], 1, ink),
    () => tile.disc([0.5, 0.5], 0.42, ink),
    () => tile.polygon(star([x, y], 1, 1, 2), ink),
    () => tile.polygon(star([0.5, 0.5], 0.46, 0.2, 4 + random.below(5)), ink),
    () => [0.35, 0.75].forEach((radius) => tile.stroke(arc([x, y], radius), 0.2, ink)),
  ];
  tile.fill(ground);
  pick(figures, random)();
  const middle: Point = [random.between(0.3, 0.7), random.between(0.3, 0.7)];
  if (random.next() < 0.6) tile.disc(middle, random.between(0.08, 0.17), spot);
}

/** Sailing boats on a choppy sea. */
export function regatta(canvas: Canvas, random: Random): void {
  const { width, height } = canvas;
  const size = Math.min(width, height);
  canvas.gradient(0x7fc0d8, CREAM);
  canvas.disc([random.between(0.2, 0.8) * width, 0.16 * height], 0.1 * size, 0xf0b030);
  canvas.part([0, 0.34 * height, width, 0.66 * height]).gradient(0x3f9ab0, 0x173f6b);
  const area = (width * height) / size ** 2;
  for (let i = 0; i < 45 * area; i++) {
    const from: Point = [random.between(0, width), random.between(0.36, 1) * height];
    const length = random.between(0.03, 0.09) * size;
    const wave = curve(from, polar(from, 0.7 * length, 0.7), polar(from, length, 0));
    canvas.stroke([from, ...wave], 0.011 * size, 0xcfe9ee);
  }
  const boats = Math.round(6 * area);
  for (let i = 0; i < boats; i++) {
    const near = i / boats;
    const [x, y] = [((0.08 + i * 0.382) % 1) * width, (0.4 + 0.55 * near) * height];
    const tall = (0.16 + 0.2 * near) * size * random.between(0.8, 1.2);
    const at = (right: number, up: number): Point => [x + right * tall, y - up * tall];
    canvas.polygon(
      [at(-0.45, 0.1), at(0.5, 0.1), at(0.32, -0.06), at(-0.35, -0.06)],
      pick([INK, INKS[0]], random),
    );
    canvas.polygon([at(-0.4, 0.16), at(0.02, 0.16), at(0.02, 1)], 0xfffaf0);
    canvas.polygon(
      [at(0.08, 0.16), at(0.45, 0.16), at(0.08, 0.82)],
      pick([INKS[0], INKS[1], INKS[4]], random),
    );
    canvas.disc(at(-0.11, 0.34), 0.06 * tall, pick(INKS, random));
  }
}
