import { Random } from "../../../../core/random.ts";
import type { Canvas, Point } from "./canvas.ts";
import type { Colour } from "./colour.ts";

export interface Mottling {
  readonly colour: Colour;
  readonly opacity: number;
  /** The width and height of the largest patches. */
  readonly patch: Point;
  /** The noise, from 0 to 1, at which the colour starts to show and at which it is full. */
  readonly range?: Point;
}

/** Each octave of the noise has patches half as large and this much weaker. */
const PERSISTENCE = 0.55;
const OCTAVES = 3;

/** Lays uneven patches of a colour over the canvas: stains, wood grain or clouds. */
export function mottle(canvas: Canvas, random: Random, mottling: Mottling): void {
  const { colour, opacity, patch, range: [low, high] = [0.42, 0.85] } = mottling;
  const { left, top, width, height } = canvas.clip;
  const octaves = Array.from({ length: OCTAVES }, (_, octave) => {
    const [across, down] = patch.map((side) => Math.max(1, (side * canvas.density) / 2 ** octave));
    const strength = (PERSISTENCE ** octave * (1 - PERSISTENCE)) / (1 - PERSISTENCE ** OCTAVES);
    return valueNoise(width, [across, down], strength, new Random(random.below(2 ** 30)));
  });
  const noise = new Float32Array(width);
  for (let y = 0; y < height; y++) {
    noise.fill(0);
    for (const addRow of octaves) addRow(noise, y);
    for (let x = 0; x < width; x++) {
      const share = (noise[x] - low) / (high - low);
      if (share > 0) canvas.blend(left + x, top + y, colour, opacity * ease(Math.min(1, share)));
    }
  }
}

/** Random values on a lattice with cells of this size in texels, to be read from the top down. */
function valueNoise(
  width: number,
  [across, down]: Point,
  strength: number,
  random: Random,
): (row: Float32Array, y: number) => void {
  function latticeRow(): Float32Array {
    const knots = Array.from({ length: width / across + 2 }, () => strength * random.next());
    const values = new Float32Array(width);
    for (let x = 0; x < width; x++) {
      const knot = Math.floor(x / across);
      values[x] = knots[knot] + ease(x / across - knot) * (knots[knot + 1] - knots[knot]);
    }
    return values;
  }
  let [above, below] = [latticeRow(), latticeRow()];
  let cell = 0;
  return (row, y) => {
    for (; cell + 1 <= y / down; cell++) [above, below] = [below, latticeRow()];
    const share = ease(y / down - cell);
    for (let x = 0; x < width; x++) row[x] += above[x] + share * (below[x] - above[x]);
  };
}

function ease(t: number): number {
  return t * t * (3 - 2 * t);
}
