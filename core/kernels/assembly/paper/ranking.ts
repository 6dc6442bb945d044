// Values of 0 or more in bins, each of which is a linked list.
import { Doubles, Integers, setVector, vectorAt } from "../shared/arrays";

/** A bin holds the doubles that share their exponent and first three bits: an eighth of an octave. */
const BIN_SHIFT = 17;
/** Squared residuals are binned from 2⁻⁴⁸ to 2¹⁶. The outer bins take the rest. */
const FIRST_BIN = (1023 - 48) << (20 - BIN_SHIFT);
const BINS = 64 << (20 - BIN_SHIFT);
const END = -1;

/** For each bin, its first value's index in the low half. The high half counts its values, and then also those before. */
const HEADS = changetype<StaticArray<i64>>(memory.data(BINS * 8, 16));
const ONE_VALUE: i64 = 0x100000000;

function totalTo(bin: i32): i32 {
  return i32(HEADS[bin] >> 32);
}

/** The bins of four doubles. */
function binsOf(first: v128, second: v128): v128 {
  const highWords = v128.shuffle<i32>(first, second, 1, 3, 5, 7);
  const bins = i32x4.sub(i32x4.shr_s(highWords, BIN_SHIFT), i32x4.splat(FIRST_BIN));
  return i32x4.min_s(i32x4.max_s(bins, i32x4.splat(0)), i32x4.splat(BINS - 1));
}

export function sortIntoBins(values: Doubles, count: i32, links: Integers): void {
  for (let bin = 0; bin < BINS; bin += 2) setVector(HEADS, bin, i64x2.splat(u32(END)));
  for (let i = 0; i < count; i += 4) {
    setVector(links, i, binsOf(vectorAt(values, i), vectorAt(values, i + 2)));
  }
  for (let i = 0; i < count; i++) {
    const bin = links[i];
    const head = HEADS[bin];
    HEADS[bin] = (head & -ONE_VALUE) + ONE_VALUE + i;
    links[i] = i32(head);
  }
  for (let bin = 0, before: i64 = 0; bin < BINS; bin++) {
    const head = HEADS[bin];
    HEADS[bin] = head + before;
    before += head & -ONE_VALUE;
  }
}

export function countUnder(values: Doubles, links: Integers, limit: f64): i32 {
  const bin = i32x4.extract_lane(binsOf(f64x2.splat(limit), f64x2.splat(limit)), 0);
  let count = bin === 0 ? 0 : totalTo(bin - 1);
  for (let i = i32(HEADS[bin]); i !== END; i = links[i]) count += i32(values[i] < limit);
  return count;
}

/** Copies out the bin that holds the value of this rank. `found` gets its size, and the rank within it. */
export function listBinOfRank(
  values: Doubles,
  links: Integers,
  rank: i32,
  out: Doubles,
  found: Integers,
): void {
  let bin = 0;
  while (bin < BINS - 1 && totalTo(bin) <= rank) bin++;
  let size = 0;
  for (let i = i32(HEADS[bin]); i !== END; i = links[i]) out[size++] = values[i];
  found[0] = size;
  found[1] = rank - (totalTo(bin) - size);
}
