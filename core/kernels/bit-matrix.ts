import { graphSpace } from "./graph-space.ts";

const WORD_BITS = 32;

function wholeWords(bits: number): number {
  return WORD_BITS * Math.ceil(bits / WORD_BITS);
}

/** A matrix of zeros and ones that multiplies vectors. */
export class BitMatrix {
  private readonly space = graphSpace();
  /** Both sides, rounded up to whole words. */
  private readonly height: number;
  private readonly width: number;
  private readonly words: Int32Array;
  private turn = -1;
  private at = { plain: 0, transposed: 0, x: 0, product: 0 };

  /** Column c has a one in row `rowOf[i]` for each i of `columns[c]`. */
  constructor(rowCount: number, columns: readonly Int32Array[], rowOf: Int32Array) {
    const height = (this.height = wholeWords(rowCount));
    this.width = wholeWords(columns.length);
    this.words = new Int32Array((height * this.width) / WORD_BITS);
    columns.forEach((indices, column) => {
      setBits(
        this.words,
        Math.floor(column / WORD_BITS) * height,
        1 << (column % WORD_BITS),
        indices,
        rowOf,
      );
    });
  }

  /** product = M · x */
  times(x: Float64Array, product: Float64Array): void {
    this.multiply("plain", this.height, this.width, x, product);
  }

  /** product = Mᵀ · x */
  transposedTimes(x: Float64Array, product: Float64Array): void {
    this.multiply("transposed", this.width, this.height, x, product);
  }

  private multiply(
    form: "plain" | "transposed",
    rows: number,
    columns: number,
    x: Float64Array,
    product: Float64Array,
  ): void {
    if (this.turn !== this.space.turn) this.load();
    const { at } = this;
    const { doubles, exports } = this.space;
    doubles.fill(0, at.x / 8 + x.length, at.x / 8 + columns).set(x, at.x / 8);
    exports.multiplyBits(at[form], rows, columns, at.x, at.product);
    product.set(doubles.subarray(at.product / 8, at.product / 8 + product.length));
  }

  private load(): void {
    const { space, words, height, width } = this;
    space.clear();
    const vectorBytes = 8 * Math.max(height, width);
    this.at = {
      plain: space.store(words),
      transposed: space.allocate(words.byteLength),
      x: space.allocate(vectorBytes),
      product: space.allocate(vectorBytes),
    };
    space.exports.transposeBits(this.at.plain, height, width, this.at.transposed);
    this.turn = space.turn;
  }
}

function setBits(
  words: Int32Array,
  first: number,
  bit: number,
  indices: Int32Array,
  rowOf: Int32Array,
): void {
  for (let i = 0; i < indices.length; i++) words[first + rowOf[indices[i]]] |= bit;
}
