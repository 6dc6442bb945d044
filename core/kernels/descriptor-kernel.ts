import { Arena } from "./arena.ts";
import { wasmBase64 } from "./compiled/nearest-descriptors.ts";
import { instantiate, type Kernel } from "./instantiate.ts";

/** The kernel compares this many rows with this many columns at a time. */
const [TILE_ROWS, TILE_COLUMNS] = [4, 8];

/** Columns that every row meets before the next are fetched: their descriptors stay in the cache. */
const CHUNK_COLUMNS = 1024;

/** The length of the longest sketch. Squared distances between sketches then fit in 31 bits. */
const LONGEST_SKETCH = 16_000;

interface Exports extends Kernel {
  configure(length: number, axes: number, gain: number): void;
  prepare(side: number, index: number, basis: number): void;
  compare(rows: number, row: number, columns: number, from: number, to: number): void;
}

export interface Neighbours {
  /** For each descriptor, the index of the nearest in the other set; −1 if that set is empty. */
  readonly nearest: Int32Array;
  readonly squaredDistances: Int32Array;
}

export interface NearestDescriptors {
  readonly forward: Neighbours;
  /** The squared distance to the second nearest of each first descriptor; 2^31 − 1 if none. */
  readonly runnerUp: Int32Array;
  readonly backward: Neighbours;
}

/** Exact nearest neighbours between two sets of byte vectors. */
export class DescriptorKernel {
  private readonly exports = instantiate<Exports>(wasmBase64);
  private readonly arena = new Arena(this.exports.memory);

  /**
   * `axes` are a multiple of 16 vectors, each as long as a descriptor: orthonormal, or zero. They do
   * not change the result. The more of the descriptors' spread they span, the sooner it comes.
   */
  search(first: Uint8Array, second: Uint8Array, axes: readonly Float64Array[]): NearestDescriptors {
    const { length } = axes[0];
    const gain = LONGEST_SKETCH / Math.max(1, longest(first, length), longest(second, length));
    this.arena.clear();
    this.exports.configure(length, axes.length, gain);
    const basis = new Float32Array(length * axes.length);
    axes.forEach((axis, k) =>
      axis.forEach((v, byte) => (basis[byte * axes.length + k] = gain * v)),
    );
    const basisAt = this.arena.store(basis);
    const rows = this.load(first, length, axes.length, basisAt);
    const columns = this.load(second, length, axes.length, basisAt);

    for (let from = 0; from < columns.count; from += CHUNK_COLUMNS) {
      const to = Math.min(from + CHUNK_COLUMNS, columns.count);
      for (let row = 0; row < rows.count; row += TILE_ROWS) {
        this.exports.compare(rows.side, row, columns.side, from, to);
      }
    }
    return {
      forward: { nearest: this.field(rows, 0), squaredDistances: this.field(rows, 1) },
      runnerUp: this.field(rows, 2),
      backward: { nearest: this.field(columns, 0), squaredDistances: this.field(columns, 1) },
    };
  }

  private load(descriptors: Uint8Array, length: number, axes: number, basisAt: number): Loaded {
    const { arena } = this;
    const count = descriptors.length / length;
    const padded = count + TILE_COLUMNS;
    const [sketches, halfNorms, limits, results] = [2 * axes, 4, 4, 12].map((bytes) =>
      arena.allocate(bytes * padded),
    );
    const fields = [count, arena.store(descriptors), sketches, halfNorms, limits, results];
    const side = arena.store(Int32Array.from(fields));
    for (let index = 0; index < count; index++) this.exports.prepare(side, index, basisAt);
    return { side, count, results };
  }

  private field({ results, count }: Loaded, field: number): Int32Array {
    const triples = new Int32Array(this.exports.memory.buffer, results, 3 * count);
    return new Int32Array(count).map((_, index) => triples[3 * index + field]);
  }
}

/** A set in the kernel's memory. `side` is the address of the kernel's record of it. */
interface Loaded {
  readonly side: number;
  readonly count: number;
  readonly results: number;
}

function longest(descriptors: Uint8Array, length: number): number {
  let most = 0;
  for (let start = 0; start < descriptors.length; start += length) {
    let squared = 0;
    for (let at = start; at < start + length; at++) squared += descriptors[at] * descriptors[at];
    most = Math.max(most, squared);
  }
  return Math.sqrt(most);
}
