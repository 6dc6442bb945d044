/** Clips with exact masks: textured ellipses that move, pause, hide and leave before a panning camera. */
import type { ClipFrames } from "../../core/clip/clip.ts";
import type { Image, PixelLabels, Size } from "../../core/image.ts";
import { Random } from "../../core/random.ts";

export interface Mover {
  /** 0 for a part of the scene, such as a pillar. */
  readonly label: number;
  readonly colour: readonly number[];
  /** As shares of the frame's width, like all lengths here. */
  readonly radii: readonly [number, number];
  /** Frame, x and y in the scene. It moves evenly between them, and rests before and after. */
  readonly path: readonly (readonly [number, number, number])[];
}

export interface Shot {
  readonly frames: number;
  readonly colour: readonly number[];
  /** How far the camera has panned to the right in a frame of the shot. */
  readonly pan?: (frame: number) => number;
  /** From back to front. */
  readonly movers: readonly Mover[];
}

export interface GeneratedClip extends ClipFrames {
  render(index: number): { image: Image; truth: PixelLabels };
}

const LATTICE = 256;

/** Each octave's cycles across the frame, and its amplitude in grey levels. */
const OCTAVES = [
  [9, 50],
  [37, 45],
  [97, 40],
];

/** Value noise around 0. */
function textureOf(seed: number): (x: number, y: number) => number {
  const random = new Random(seed);
  const values = Float32Array.from({ length: LATTICE ** 2 }, () => random.between(-0.5, 0.5));
  const at = (i: number, j: number): number =>
    values[(j & (LATTICE - 1)) * LATTICE + (i & (LATTICE - 1))];
  return (x, y) => {
    let sum = 0;
    for (let octave = 0; octave < OCTAVES.length; octave++) {
      const u = x * OCTAVES[octave][0];
      const v = y * OCTAVES[octave][0];
      const i = Math.floor(u);
      const j = Math.floor(v);
      const above = at(i, j) + (u - i) * (at(i + 1, j) - at(i, j));
      const below = at(i, j + 1) + (u - i) * (at(i + 1, j + 1) - at(i, j + 1));
      sum += OCTAVES[octave][1] * (above + (v - j) * (below - above));
    }
    return sum;
  };
}

function placeAt({ path }: Mover, frame: number): number[] {
  const next = path.findIndex(([at]) => at > frame);
  if (next <= 0) return path.at(next)!.slice(1);
  const [from, to] = [path[next - 1], path[next]];
  const share = (frame - from[0]) / (to[0] - from[0]);
  return [1, 2].map((axis) => from[axis] + share * (to[axis] - from[axis]));
}

export function generateClip(shots: readonly Shot[], size: Size, seed = 0): GeneratedClip {
  const { width, height } = size;
  const textures = shots.map(({ movers }, shot) =>
    [0, ...movers].map((_, layer) => textureOf(seed * 1000 + shot * 100 + layer)),
  );
  const render: GeneratedClip["render"] = (index) => {
    let [shot, frame] = [0, index];
    while (frame >= shots[shot].frames) frame -= shots[shot++].frames;
    const { colour, movers, pan } = shots[shot];
    const left = pan?.(frame) ?? 0;
    const places = movers.map((mover) => placeAt(mover, frame));
    const pixels = new Uint8ClampedArray(3 * width * height);
    const labels = new Uint16Array(width * height);
    const noise = new Random(index);
    for (let pixel = 0; pixel < labels.length; pixel++) {
      const x = left + (pixel % width) / width;
      const y = Math.floor(pixel / width) / width;
      let top = movers.length - 1;
      for (; top >= 0; top--) {
        const { radii } = movers[top];
        const across = (x - places[top][0]) / radii[0];
        const down = (y - places[top][1]) / radii[1];
        if (across * across + down * down < 1) break;
      }
      const texture = textures[shot][top + 1];
      const shade = top < 0 ? texture(x, y) : texture(x - places[top][0], y - places[top][1]);
      const base = top < 0 ? colour : movers[top].colour;
      const grain = noise.between(-2, 2);
      for (let channel = 0; channel < 3; channel++)
        pixels[3 * pixel + channel] = base[channel] + shade + grain;
      labels[pixel] = top < 0 ? 0 : movers[top].label;
    }
    const image: Image = { width, height, channels: 3, pixels: new Uint8Array(pixels.buffer) };
    return { image, truth: { width, height, labels } };
  };
  const count = shots.reduce((sum, { frames }) => sum + frames, 0);
  return { count, size, render, load: async (index) => render(index).image };
}

export const [GRASS, SAND] = [
  [95, 125, 90],
  [170, 150, 115],
];
export const [RED, BLUE, YELLOW] = [
  [170, 85, 75],
  [75, 100, 170],
  [185, 175, 70],
];

export const mover = (
  label: number,
  colour: number[],
  radius: number,
  ...path: Mover["path"]
): Mover => ({
  label,
  colour,
  radii: [radius, 1.2 * radius],
  path,
});

export const PILLAR: Mover = {
  label: 0,
  colour: [125, 125, 130],
  radii: [0.13, 9],
  path: [[0, 0.5, 0.3]],
};

/** One difficulty each, for a frame of 16 : 9. */
// prettier-ignore
export const CLIP_SCENES = {
  pausing: [{ frames: 40, colour: GRASS, pan: (frame) => 0.002 * frame, movers: [
    mover(1, RED, 0.08, [0, 0.2, 0.25], [8, 0.35, 0.3], [32, 0.35, 0.3], [40, 0.5, 0.25]),
  ] }],
  "starting late": [{ frames: 24, colour: GRASS, movers: [
    mover(1, RED, 0.08, [14, 0.3, 0.25], [24, 0.45, 0.3]),
  ] }],
  slow: [{ frames: 20, colour: GRASS, pan: (frame) => 0.003 * frame, movers: [
    mover(1, RED, 0.08, [0, 0.3, 0.25], [20, 0.308, 0.254]),
    mover(2, BLUE, 0.06, [0, 0.85, 0.15], [20, 0.65, 0.4]),
  ] }],
  hidden: [{ frames: 32, colour: GRASS, movers: [
    mover(1, RED, 0.06, [0, 0.18, 0.25], [32, 0.84, 0.33]),
    PILLAR,
  ] }],
  emerging: [{ frames: 20, colour: GRASS, movers: [
    mover(1, BLUE, 0.07, [0, 0.56, 0.25], [20, 0.8, 0.3]),
    mover(1, RED, 0.07, [0, 0.66, 0.25], [20, 0.9, 0.3]),
    PILLAR,
  ] }],
  "entering and leaving": [{ frames: 32, colour: SAND, pan: (frame) => 0.002 * frame, movers: [
    mover(1, RED, 0.07, [0, 0.7, 0.15], [24, 1.2, 0.2]),
    mover(2, BLUE, 0.07, [8, -0.1, 0.42], [32, 0.45, 0.36]),
  ] }],
  crossing: [{ frames: 32, colour: GRASS, movers: [
    mover(1, RED, 0.06, [0, 0.2, 0.26], [32, 0.8, 0.3]),
    mover(2, BLUE, 0.09, [0, 0.75, 0.3], [32, 0.25, 0.26]),
  ] }],
  parting: [{ frames: 24, colour: GRASS, movers: [
    mover(1, RED, 0.07, [0, 0.3, 0.2], [8, 0.4, 0.22], [24, 0.3, 0.15]),
    mover(2, BLUE, 0.07, [0, 0.42, 0.25], [8, 0.52, 0.27], [24, 0.8, 0.35]),
  ] }],
  cut: [
    { frames: 10, colour: GRASS, movers: [mover(1, RED, 0.08, [0, 0.3, 0.25], [10, 0.45, 0.3])] },
    { frames: 10, colour: SAND, movers: [mover(2, YELLOW, 0.08, [0, 0.45, 0.3], [10, 0.6, 0.2])] },
  ],
} satisfies Record<string, Shot[]>;
