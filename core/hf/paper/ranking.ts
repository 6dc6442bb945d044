import { selectInPlace } from "../../geometry/order-statistics.ts";

/** A bin holds the doubles that share their exponent and first three bits: an eighth of an octave. */
const BIN_SHIFT = 17;

/** Squared residuals are binned from 2⁻⁴⁸ to 2¹⁶. The outer bins take the rest. */
const FIRST_BIN = (1023 - 48) << (20 - BIN_SHIFT);
const BINS = 64 << (20 - BIN_SHIFT);

const END = -1;

/** Answers exactly how many values lie under a limit, and which is the K-th, after one pass over them. */
export class Ranking {
  private readonly values: Float64Array;
  private readonly words: Int32Array;
  /** Each bin is a linked list. */
  private readonly heads = new Int32Array(BINS);
  private readonly links: Int32Array;
  /** How many values lie in the bins before each. */
  private readonly before = new Int32Array(BINS + 1);
  private readonly scratch: Float64Array;

  constructor(private readonly count: number) {
    // One more, for reading the bits of a limit.
    const buffer = new ArrayBuffer(8 * (count + 1));
    this.values = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.links = new Int32Array(count);
    this.scratch = new Float64Array(count);
  }

  /** Takes `count` values of 0 or more. */
  sort(values: Float64Array): void {
    this.values.set(values);
    const { words, heads, links, before, count } = this;
    heads.fill(END);
    before.fill(0);
    for (let i = 0; i < count; i++) {
      const bin = binOf(words[2 * i + 1]);
      links[i] = heads[bin];
      heads[bin] = i;
      before[bin + 1]++;
    }
    for (let bin = 0; bin < BINS; bin++) before[bin + 1] += before[bin];
  }

  /** `rank` counts from 0. */
  valueAt(rank: number): number {
    const { values, heads, links, before, scratch } = this;
    let bin = 0;
    while (before[bin + 1] <= rank) bin++;
    let size = 0;
    for (let i = heads[bin]; i !== END; i = links[i]) scratch[size++] = values[i];
    return selectInPlace(scratch, size, rank - before[bin]);
  }

  countUnder(limit: number): number {
    const { values, words, heads, links } = this;
    values[values.length - 1] = limit;
    const bin = binOf(words[words.length - 1]);
    let count = this.before[bin];
    for (let i = heads[bin]; i !== END; i = links[i]) if (values[i] < limit) count++;
    return count;
  }
}

function binOf(highWord: number): number {
  const bin = (highWord >> BIN_SHIFT) - FIRST_BIN;
  return bin < 0 ? 0 : bin < BINS ? bin : BINS - 1;
}
