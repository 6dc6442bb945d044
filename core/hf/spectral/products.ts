/** The two products with a component's part of H (W De⁻¹)^½, in whichever form is quicker. */
import type { Column } from "./incidence.ts";

export interface Products {
  /** onGroups += H (W De⁻¹)^½ · x */
  spread(x: Float64Array, onGroups: Float64Array): void;
  /** product = (W De⁻¹)^½ Hᵀ · onGroups */
  gather(onGroups: Float64Array, product: Float64Array): void;
}

const PATTERNS = 256;

export function productsOf(columns: readonly Column[], groupCount: number): Products {
  const entries = columns.reduce((sum, { groups }) => sum + groups.length, 0);
  const blocks = Math.ceil(groupCount / 8);
  // Packing pays only for thousands of large hyperedges, as the paper's method keeps.
  const isDense = columns.length > PATTERNS && 2 * blocks * (columns.length + PATTERNS) < entries;
  return isDense ? packed(columns, blocks) : listed(columns);
}

export function sumAt(values: Float64Array, indices: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += values[indices[i]];
  return sum;
}

function listed(columns: readonly Column[]): Products {
  return {
    spread(x, onGroups) {
      for (let e = 0; e < columns.length; e++) {
        const { groups, factor } = columns[e];
        const value = factor * x[e];
        for (let i = 0; i < groups.length; i++) onGroups[groups[i]] += value;
      }
    },
    gather(onGroups, product) {
      for (let e = 0; e < columns.length; e++) {
        product[e] = columns[e].factor * sumAt(onGroups, columns[e].groups);
      }
    },
  };
}

/** The method of the Four Russians: a byte holds eight groups, and a table the sum for each byte. */
function packed(columns: readonly Column[], blocks: number): Products {
  const count = columns.length;
  const bytes = new Uint8Array(blocks * count);
  const own = new Uint8Array(blocks);
  columns.forEach(({ groups }, e) => {
    own.fill(0);
    for (let i = 0; i < groups.length; i++) own[groups[i] >> 3] |= 1 << (groups[i] & 7);
    for (let block = 0; block < blocks; block++) bytes[block * count + e] = own[block];
  });
  const factors = Float64Array.from(columns, ({ factor }) => factor);
  const table = new Float64Array(PATTERNS);
  return {
    spread(x, onGroups) {
      const values = factors.map((factor, e) => factor * x[e]);
      for (let block = 0; block < blocks; block++) {
        table.fill(0);
        for (let e = 0, at = block * count; e < count; e++, at++) table[bytes[at]] += values[e];
        // The upper half holds the patterns with the top bit, and is then folded onto the lower.
        for (let bit = 7; bit >= 0; bit--) {
          let sum = 0;
          for (let low = 0; low < 1 << bit; low++) {
            sum += table[(1 << bit) + low];
            table[low] += table[(1 << bit) + low];
          }
          if (sum !== 0) onGroups[8 * block + bit] += sum;
        }
      }
    },
    gather(onGroups, product) {
      product.fill(0);
      table[0] = 0;
      for (let block = 0; block < blocks; block++) {
        for (let bit = 0; bit < 8 && 8 * block + bit < onGroups.length; bit++) {
          const value = onGroups[8 * block + bit];
          for (let low = 0; low < 1 << bit; low++) table[(1 << bit) + low] = table[low] + value;
        }
        for (let e = 0, at = block * count; e < count; e++, at++) product[e] += table[bytes[at]];
      }
      for (let e = 0; e < count; e++) product[e] *= factors[e];
    },
  };
}
