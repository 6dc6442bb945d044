import { graphSpace } from "./graph-space.ts";

const WORD_BITS = 32;

/** A matrix of zeros and ones that multiplies vectors. */
export class BitMatrix {
  /** A multiple of 32. */
  readonly columnCount: number;
  private readonly space = graphSpace();
  /** The number of rows, rounded up to the same. */
  private readonly height: number;
  private generation = -1;
  private at = { plain: 0, transposed: 0, x: 0, product: 0 };

  /** Bit c % 32 of a row's word ⌊c / 32⌋ is its entry in column c. Words that a row lacks are 0. */
  constructor(private readonly rows: readonly Uint32Array[]) {
    this.height = WORD_BITS * Math.ceil(rows.length / WORD_BITS);
    this.columnCount = WORD_BITS * rows.reduce((most, { length }) => Math.max(most, length), 0);
  }

  /** M · x */
  times(x: Float64Array, product: Float64Array = new Float64Array(this.rows.length)): Float64Array {
    return this.multiply("plain", this.height, this.columnCount, x, product);
  }

  /** Mᵀ · x */
  transposedTimes(
    x: Float64Array,
    product: Float64Array = new Float64Array(this.columnCount),
  ): Float64Array {
    return this.multiply("transposed", this.columnCount, this.height, x, product);
  }

  private multiply(
    form: "plain" | "transposed",
    rows: number,
    columns: number,
    x: Float64Array,
    product: Float64Array,
  ): Float64Array {
    if (this.generation !== this.space.generation) this.load();
    const { at } = this;
    const { doubles, exports } = this.space;
    doubles.fill(0, at.x / 8 + x.length, at.x / 8 + columns).set(x, at.x / 8);
    exports.multiplyBits(at[form], rows, columns, at.x, at.product);
    product.set(doubles.subarray(at.product / 8, at.product / 8 + product.length));
    return product;
  }

  private load(): void {
    const { space, height, columnCount } = this;
    space.clear();
    const matrixBytes = (height * columnCount) / 8;
    const vectorBytes = 8 * Math.max(height, columnCount);
    const [plain, transposed, x, product] = [
      matrixBytes,
      matrixBytes,
      vectorBytes,
      vectorBytes,
    ].map((bytes) => space.allocate(bytes));
    const words = space.integers.subarray(plain / 4, (plain + matrixBytes) / 4).fill(0);
    this.rows.forEach((own, row) => {
      for (let word = 0; word < own.length; word++) words[word * height + row] = own[word];
    });
    space.exports.transposeBits(plain, height, columnCount, transposed);
    this.at = { plain, transposed, x, product };
    this.generation = space.generation;
  }
}
