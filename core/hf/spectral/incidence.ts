import { BitMatrix } from "../../kernels/bit-matrix.ts";
import { Random } from "../../random.ts";
import { addAll, listOf, overlap, type VertexSet } from "../vertex-set.ts";

export interface WeightedHyperedge {
  readonly vertices: VertexSet;
  readonly weight: number;
}

/**
 * The incidence matrix H. Vertices that lie in exactly the same hyperedges have the same entry in
 * every eigenvector that we need, so they share one entry: they are a group.
 */
export interface Incidence {
  /** Each vertex's group; −1 for a vertex that no hyperedge holds. */
  readonly groupOf: Int32Array;
  readonly groupSizes: Float64Array;
  /** d(v), the summed weight of the hyperedges that hold each group. */
  readonly degrees: Float64Array;
  /** The connected components, by falling volume. */
  readonly components: readonly Component[];
}

export interface Component {
  readonly groups: readonly number[];
  /** One vertex of each of `groups`. */
  readonly samples: readonly number[];
  /** Its part of Hᵀ: a row for each of its hyperedges, and a column for each vertex. */
  readonly matrix: BitMatrix;
  /** ω(e) and δ(e) of its hyperedges. */
  readonly weights: Float64Array;
  readonly sizes: Float64Array;
  /** The sum of its vertices' degrees. */
  readonly volume: number;
}

/**
 * Hyperedges with no member or no weight join nothing, and are left out. Each of the others adds a
 * random double to its members' keys, and vertices of one key are a group (Zobrist's hashing).
 */
export function buildIncidence(
  vertexCount: number,
  allHyperedges: readonly WeightedHyperedge[],
): Incidence {
  const joining = allHyperedges.filter(
    ({ vertices, weight }) => weight > 0 && overlap(vertices, vertices),
  );
  const groupOf = new Int32Array(vertexCount).fill(-1);
  const groupSizes: number[] = [];
  const degrees: number[] = [];
  const random = new Random(0);

  const components = connectedSets(joining).map((set): Component => {
    const own = joining.filter(({ vertices }) => overlap(vertices, set));
    const matrix = new BitMatrix(own.map(({ vertices }) => vertices));
    const weights = new Float64Array(own.map(({ weight }) => weight));
    const keys = matrix.transposedTimes(weights.map(() => random.next() + random.next() / 2 ** 32));
    const vertexDegrees = matrix.transposedTimes(weights);
    const groupOfKey = new Map<number, number>();
    const samples: number[] = [];
    let volume = 0;
    for (const vertex of listOf(set)) {
      if (!groupOfKey.has(keys[vertex])) {
        groupOfKey.set(keys[vertex], groupSizes.push(0) - 1);
        degrees.push(vertexDegrees[vertex]);
        samples.push(vertex);
      }
      groupSizes[(groupOf[vertex] = groupOfKey.get(keys[vertex]) ?? -1)]++;
      volume += vertexDegrees[vertex];
    }
    const sizes = matrix.times(new Float64Array(matrix.columnCount).fill(1));
    return { groups: [...groupOfKey.values()], samples, matrix, weights, sizes, volume };
  });
  return {
    groupOf,
    groupSizes: new Float64Array(groupSizes),
    degrees: new Float64Array(degrees),
    components: components.sort((a, b) => b.volume - a.volume),
  };
}

/** The vertices of each connected component, in the order of their first. */
function connectedSets(hyperedges: readonly WeightedHyperedge[]): VertexSet[] {
  const words = hyperedges.reduce((most, { vertices }) => Math.max(most, vertices.length), 0);
  let sets: VertexSet[] = [];
  for (const { vertices } of hyperedges) {
    const met = sets.filter((set) => overlap(set, vertices));
    if (met.length !== 1) {
      const union = new Uint32Array(words);
      for (const set of met) addAll(union, set);
      sets = [...sets.filter((set) => !met.includes(set)), (met[0] = union)];
    }
    addAll(met[0], vertices);
  }
  return sets.sort((a, b) => listOf(a)[0] - listOf(b)[0]);
}
