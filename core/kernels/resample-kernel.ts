/**
 * Resizes grey images. A result covers the same area as its source: its column x is centred on
 * (x + ½) · source width / width − ½, and likewise its rows. Beyond the border, the border repeats.
 */
import type { Image, Size } from "../image.ts";
import { wasmBase64 } from "./compiled/resample.ts";
import { Arena, instantiate, type Kernel } from "./runtime.ts";

/** Sample values for one grey level. Samples are 16 bits, and mid-grey is 0. */
export const SAMPLES_PER_GREY = 128;

/** The weights of one result add up to this. */
const WEIGHT_UNIT = 2 ** 14;

interface Exports extends Kernel {
  mixRows(rows: number, pairs: number, count: number, out: number): void;
  mixColumns(...addressesAndNumbers: number[]): void;
  toGreys(samples: number, count: number): void;
}

interface Filter {
  /** Pixels from the centre at which the weight ends. */
  readonly reach: number;
  weightAt(distance: number): number;
}

const LINEAR: Filter = { reach: 1, weightAt: (distance) => 1 - distance };

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** As libvips shrinks. */
const LANCZOS: Filter = { reach: 3, weightAt: (distance) => sinc(distance) * sinc(distance / 3) };

/** For each result along one side, its first source pixel and `2 * pairs` weights from there on. */
interface Taps {
  readonly pairs: number;
  readonly firsts: Int32Array;
  readonly weights: Int16Array;
}

/** One for the thread: a new one for each photo would hold its memory until it was collected. */
let threadKernel: { exports: Exports; arena: Arena } | undefined;

/** Bilinearly, into 16-bit samples. */
export function enlargeInto(samples: Int16Array, image: Image, size: Size): void {
  forEachRow(image, size, LINEAR, (y, row) => samples.set(row, y * size.width));
}

export function shrinkGrey(image: Image, size: Size): Image {
  const { width, height } = size;
  const pixels = new Uint8Array(width * height);
  forEachRow(image, size, LANCZOS, (y, { buffer, byteOffset }, exports) => {
    exports.toGreys(byteOffset, width);
    pixels.set(new Uint8Array(buffer, byteOffset, width), y * width);
  });
  return { width, height, channels: 1, pixels };
}

function forEachRow(
  image: Image,
  { width, height }: Size,
  filter: Filter,
  take: (y: number, row: Int16Array, exports: Exports) => void,
): void {
  if (!threadKernel) {
    const exports = instantiate<Exports>(wasmBase64);
    threadKernel = { exports, arena: new Arena(exports.memory) };
  }
  const { exports, arena } = threadKernel;
  const [across, down] = [tapsOf(filter, image.width, width), tapsOf(filter, image.height, height)];
  arena.clear();
  const [pixels, firsts, weights] = [image.pixels, across.firsts, inFours(across)].map((values) =>
    arena.store(values),
  );
  const margin = 4 * across.pairs;
  const mixed = arena.allocate(2 * image.width + 2 * margin) + margin;
  const [rowsAt, out] = [arena.allocate(12 * down.pairs), arena.allocate(2 * width)];
  const rows = new Int32Array(exports.memory.buffer, rowsAt, 3 * down.pairs);
  const row = new Int16Array(exports.memory.buffer, out, width);
  const pairedWeights = new Int32Array(down.weights.buffer);
  const addressOf = (y: number): number =>
    pixels + image.width * Math.min(Math.max(y, 0), image.height - 1);

  for (let y = 0; y < height; y++) {
    for (let pair = 0; pair < down.pairs; pair++) {
      rows[3 * pair] = addressOf(down.firsts[y] + 2 * pair);
      rows[3 * pair + 1] = addressOf(down.firsts[y] + 2 * pair + 1);
      rows[3 * pair + 2] = pairedWeights[y * down.pairs + pair];
    }
    exports.mixRows(rowsAt, down.pairs, image.width, mixed);
    exports.mixColumns(mixed, image.width, firsts, weights, across.pairs, width, out);
    take(y, row, exports);
  }
}

/** The count is rounded up to a multiple of four, with no weight in the rest. */
function tapsOf({ reach, weightAt }: Filter, from: number, to: number): Taps {
  const stretch = Math.max(1, from / to);
  const pairs = Math.ceil(reach * stretch);
  const firsts = new Int32Array(4 * Math.ceil(to / 4));
  const weights = new Int16Array(2 * pairs * firsts.length);
  const exact = new Float64Array(2 * pairs);
  for (let index = 0; index < to; index++) {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const first = (firsts[index] = Math.floor(centre) + 1 - pairs);
    let total = 0;
    for (let tap = 0; tap < exact.length; tap++) {
      const distance = Math.abs(first + tap - centre) / stretch;
      total += exact[tap] = distance < reach ? weightAt(distance) : 0;
    }
    // Rounding the running sum keeps the total exact, so that a plain area stays plain.
    for (let tap = 0, sum = 0, given = 0; tap < exact.length; tap++) {
      sum += exact[tap];
      const weight = Math.round((WEIGHT_UNIT * sum) / total) - given;
      given += weights[index * exact.length + tap] = weight;
    }
  }
  return { pairs, firsts, weights };
}

/** The weights in the order of `mixColumns`. */
function inFours({ pairs, weights }: Taps): Int32Array {
  const paired = new Int32Array(weights.buffer);
  return paired.map((_, at) => {
    const [four, pair] = [Math.floor(at / 4 / pairs), (at >> 2) % pairs];
    return paired[(4 * four + (at & 3)) * pairs + pair];
  });
}
