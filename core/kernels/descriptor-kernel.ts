import { wasmBase64 } from "./compiled/nearest-descriptors.ts";
import { Arena, instantiate, type Kernel } from "./runtime.ts";

/** The kernel compares this many rows with this many columns at a time. */
const [TILE_ROWS, TILE_COLUMNS] = [4, 8];

/** Columns that every row meets before the next are fetched: their descriptors stay in the cache. */
const CHUNK_COLUMNS = 1024;

/** The length of the longest sketch. Squared distances between sketches then fit in 31 bits. */
const LONGEST_SKETCH = 16_000;

/** The sketches have about this share of a descriptor's dimensions, in steps of 16. */
const SKETCH_SHARE = 0.25;

/** Descriptors that the axes are estimated from. More cost more time than their axes save. */
const SAMPLE_SIZE = 256;

interface Exports extends Kernel {
  longest(descriptors: number, count: number, length: number): number;
  centredSample(...addressesAndNumbers: number[]): void;
  improveAxis(...addressesAndNumbers: number[]): void;
  toBasis(axes: number, out: number): void;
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

  /** Descriptors have `length` bytes, a multiple of 8. */
  search(first: Uint8Array, second: Uint8Array, length: number): NearestDescriptors {
    const { arena, exports } = this;
    arena.clear();
    const sets = [first, second].map((set) => ({
      at: arena.store(set),
      count: set.length / length,
    }));
    const axes = 16 * Math.ceil((SKETCH_SHARE * length) / 16);
    const lengths = sets.map(({ at, count }) => exports.longest(at, count, length));
    exports.configure(length, axes, LONGEST_SKETCH / Math.max(1, ...lengths));
    const basis = arena.allocate(4 * length * axes);
    exports.toBasis(this.mainAxes(sets[1], length, axes), basis);
    const [rows, columns] = sets.map((set) => this.load(set, axes, basis));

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

  /** They do not change the result. The more of the set's spread they span, the sooner it comes. */
  private mainAxes({ at, count }: Stored, length: number, axisCount: number): number {
    const { arena, exports } = this;
    const bytes = 8 * length;
    const sample = arena.allocate(bytes * (SAMPLE_SIZE + 1));
    exports.centredSample(at, count, length, SAMPLE_SIZE, sample);
    const [rough, axes] = [arena.allocate(bytes * axisCount), arena.allocate(bytes * axisCount)];
    for (let axis = 0; axis < axisCount; axis++) {
      const guess = sample + bytes * ((7 * axis) % SAMPLE_SIZE);
      exports.improveAxis(sample, SAMPLE_SIZE, length, guess, rough, axis);
      exports.improveAxis(sample, SAMPLE_SIZE, length, rough + bytes * axis, axes, axis);
    }
    return axes;
  }

  private load({ at, count }: Stored, axes: number, basisAt: number): Loaded {
    const { arena } = this;
    const padded = count + TILE_COLUMNS;
    const [sketches, halfNorms, limits, results] = [2 * axes, 4, 4, 12].map((bytes) =>
      arena.allocate(bytes * padded),
    );
    const fields = [count, at, sketches, halfNorms, limits, results];
    const side = arena.store(Int32Array.from(fields));
    for (let index = 0; index < count; index++) this.exports.prepare(side, index, basisAt);
    return { side, count, results };
  }

  private field({ results, count }: Loaded, field: number): Int32Array {
    const triples = new Int32Array(this.exports.memory.buffer, results, 3 * count);
    return new Int32Array(count).map((_, index) => triples[3 * index + field]);
  }
}

interface Stored {
  readonly at: number;
  readonly count: number;
}

/** A set that is ready for the search. `side` is the address of the kernel's record of it. */
interface Loaded {
  readonly side: number;
  readonly count: number;
  readonly results: number;
}
