/** A red disc that moves before a panning, mottled wall, with the true label of every pixel. */
import { blankDocument, type PairDocument } from "../../../core/project/document.ts";
import { refit } from "../../../core/project/refit.ts";
import type { Image } from "../../../core/image.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";

export const SIZE = { width: 240, height: 160 };
export const DISC = { x: 90, y: 80, radius: 36 };
export const [WALL_LABEL, DISC_LABEL] = [1, 3];

/** A blue box that only the first photo shows. */
export const BOX = { left: 170, top: 100, side: 36 };

const SHIFTS = { [WALL_LABEL]: [-12, 0], [DISC_LABEL]: [14, 6] };

const waves = (seed: number) => {
  const random = new Random(seed);
  const terms = Array.from({ length: 12 }, () => [0, 0, 0].map(() => random.between(-0.9, 0.9)));
  return (x: number, y: number) =>
    terms.reduce((sum, [a, b, c]) => sum + 9 * Math.sin(a * x + b * y + 9 * c), 0);
};
const [wall, disc, box] = [1, 2, 3].map(waves);

const inDisc = (x: number, y: number) => Math.hypot(x - DISC.x, y - DISC.y) < DISC.radius;
export const inBox = (x: number, y: number) =>
  Math.min(x - BOX.left, y - BOX.top) >= 0 && Math.max(x - BOX.left, y - BOX.top) < BOX.side;
const before = (label: number, view: number, x: number, y: number): [number, number] => [
  x - view * SHIFTS[label][0],
  y - view * SHIFTS[label][1],
];

export function shownAt(view: number, x: number, y: number) {
  if (view === 0 && inBox(x, y)) return 0;
  return inDisc(...before(DISC_LABEL, view, x, y)) ? DISC_LABEL : WALL_LABEL;
}

/** 0 where the other photo does not show it. */
export function trueLabel(view: number, x: number, y: number) {
  const label = shownAt(view, x, y);
  if (label === 0) return 0;
  const [u, v] = before(label, 2 * view - 1, x, y);
  return u >= 0 && u < SIZE.width && shownAt(1 - view, u, v) === label ? label : 0;
}

/** `zoom` is that of the second photo, which `gain` makes darker or lighter. */
export function discScene({ model = "fundamental", zoom = 1, gain = 1 } = {}) {
  const images = [0, 1].map((view): Image => {
    const [scale, light] = view === 0 ? [1, 1] : [zoom, gain];
    const [width, height] = [SIZE.width * scale, SIZE.height * scale];
    const pixels = new Uint8ClampedArray(3 * width * height);
    for (let at = 0; at < width * height; at++) {
      const [x, y] = [at % width, Math.floor(at / width)].map((it) => (it + 0.5) / scale - 0.5);
      const label = shownAt(view, x, y);
      const [colour, grey] =
        label === 0
          ? [[60, 80, 190], box(x, y)]
          : label === DISC_LABEL
            ? [[180, 80, 70], disc(...before(label, view, x, y))]
            : [[120, 140, 120], wall(...before(label, view, x, y))];
      pixels.set(
        colour.map((channel) => light * (channel + grey)),
        3 * at,
      );
    }
    return { width, height, channels: 3, pixels: new Uint8Array(pixels.buffer) };
  }) as [Image, Image];

  const random = new Random(4);
  const places = Array.from({ length: 250 }, () => [
    random.between(0, 239),
    random.between(0, 159),
  ]);
  const seen = places.filter(([x, y]) => trueLabel(0, x, y) !== 0);
  const labels = Int32Array.from(seen, ([x, y]) => trueLabel(0, x, y));
  const rows = seen.map(([x, y], row) => [
    x,
    y,
    ...before(labels[row], -1, x, y).map(
      (it) => (it + 0.5) * zoom - 0.5 + random.between(-0.2, 0.2),
    ),
  ]);
  const blank = blankDocument(pointsFromRows(rows, 4), model as PairDocument["model"]);
  return { images, document: refit({ ...blank, labels }, [WALL_LABEL, DISC_LABEL]) };
}
