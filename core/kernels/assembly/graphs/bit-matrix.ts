// A matrix of zeros and ones. A word holds 32 columns of one row, and the words of all rows follow each
// other, for one block of columns after another. Both sides are multiples of 32.
import { Doubles, fill, from, Integers, setVector, vectorAt } from "../shared/arrays";

/** For each byte of a word, the sum of x over each pattern of its bits. */
const TABLES = changetype<Doubles>(memory.data(4 * 256 * 8, 16));

/** product = matrix · x, by the method of the Four Russians. */
export function multiplyBits(
  words: Integers,
  rows: i32,
  columns: i32,
  x: Doubles,
  product: Doubles,
): void {
  fill<f64>(product, rows, 0);
  for (let column = 0; column < columns; column += 32, words = from(words, rows)) {
    for (let byte = 0; byte < 4; byte++)
      tabulate(from(x, column + 8 * byte), from(TABLES, 256 * byte));
    for (let row = 0; row < rows; row++) {
      const word = words[row];
      const low = TABLES[word & 255] + TABLES[256 + ((word >>> 8) & 255)];
      product[row] += low + (TABLES[512 + ((word >>> 16) & 255)] + TABLES[768 + (word >>> 24)]);
    }
  }
}

function tabulate(eight: Doubles, table: Doubles): void {
  setVector(table, 0, f64x2.replace_lane(f64x2.splat(0), 1, eight[0]));
  for (let bit = 1; bit < 8; bit++) {
    const value = f64x2.splat(eight[bit]);
    const upper = from(table, 1 << bit);
    for (let low = 0; low < 1 << bit; low += 2)
      setVector(upper, low, f64x2.add(vectorAt(table, low), value));
  }
}

export function transposeBits(words: Integers, rows: i32, columns: i32, out: Integers): void {
  for (let column = 0; column < columns; column += 32) {
    for (let row = 0; row < rows; row += 32) {
      const source = from(words, (column >> 5) * rows + row);
      const tile = from(out, (row >> 5) * columns + column);
      for (let i = 0; i < 32; i += 4) setVector(tile, i, vectorAt(source, i));
      transposeTile(tile);
    }
  }
}

/** Swaps the two quarters off the diagonal, then does so within each quarter, and so on. */
function transposeTile(tile: Integers): void {
  for (let half = 16, lows = 0xffff; half > 0; half >>= 1, lows ^= lows << half) {
    for (let first = 0; first < 32; first += 2 * half) {
      for (let row = first; row < first + half; row++) {
        const differing = ((tile[row] >>> half) ^ tile[row + half]) & lows;
        tile[row] ^= differing << half;
        tile[row + half] ^= differing;
      }
    }
  }
}
