import { BitMatrix } from "../../kernels/bit-matrix.ts";
import { Random } from "../../random.ts";

export interface WeightedHyperedge {
  /** Distinct vertices. */
  readonly members: Int32Array;
  readonly weight: number;
}

/**
 * The incidence matrix H. Vertices that lie in exactly the same hyperedges have the same entry in
 * every eigenvector that we need, so they share one row: a group.
 */
export interface Incidence {
  /** Each vertex's group; −1 for a vertex that no hyperedge holds. */
  readonly groupOf: Int32Array;
  readonly groupSizes: Float64Array;
  /** d(v), the summed weight of the hyperedges that hold each group. */
  readonly degrees: Float64Array;
  readonly hyperedges: readonly WeightedHyperedge[];
}

export interface Component {
  readonly groups: readonly number[];
  readonly hyperedges: readonly WeightedHyperedge[];
  /** Its part of H: a row for each of `groups`, and a column for each of `hyperedges`. */
  readonly matrix: BitMatrix;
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
  const hyperedges = allHyperedges.filter(({ members, weight }) => members.length && weight > 0);
  const keys = new Float64Array(vertexCount);
  const vertexDegrees = new Float64Array(vertexCount);
  const random = new Random(0);
  hyperedges.forEach(({ members, weight }) => {
    const key = random.next() + random.next() / 2 ** 32;
    for (let i = 0; i < members.length; i++) {
      keys[members[i]] += key;
      vertexDegrees[members[i]] += weight;
    }
  });

  const groupOf = new Int32Array(vertexCount).fill(-1);
  const groupOfKey = new Map<number, number>();
  const [sizes, degrees] = [new Float64Array(vertexCount), new Float64Array(vertexCount)];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (vertexDegrees[vertex] === 0) continue;
    const group = (groupOf[vertex] = groupOfKey.get(keys[vertex]) ?? groupOfKey.size);
    if (sizes[group]++ > 0) continue;
    groupOfKey.set(keys[vertex], group);
    degrees[group] = vertexDegrees[vertex];
  }
  const { size } = groupOfKey;
  return {
    groupOf,
    groupSizes: sizes.subarray(0, size),
    degrees: degrees.subarray(0, size),
    hyperedges,
  };
}

/** The connected components, by falling volume. */
export function splitIntoComponents({
  groupOf,
  groupSizes,
  degrees,
  hyperedges,
}: Incidence): Component[] {
  const parent = new Int32Array(degrees.length).map((_, group) => group);
  const rootOf = (start: number): number => {
    let group = start;
    while (parent[group] !== group) {
      parent[group] = parent[parent[group]];
      group = parent[group];
    }
    return group;
  };
  let rootCount = parent.length;
  hyperedges.forEach(({ members }) => {
    const root = rootOf(groupOf[members[0]]);
    for (let i = 1; i < members.length && rootCount > 1; i++) {
      if (parent[groupOf[members[i]]] === root) continue;
      const other = rootOf(groupOf[members[i]]);
      if (other === root) continue;
      parent[other] = root;
      rootCount--;
    }
  });

  const found = new Map<
    number,
    { groups: number[]; hyperedges: WeightedHyperedge[]; volume: number }
  >();
  const rowOfGroup = parent.map((_, group) => {
    const component = found.get(rootOf(group)) ?? { groups: [], hyperedges: [], volume: 0 };
    if (component.groups.length === 0) found.set(rootOf(group), component);
    component.volume += groupSizes[group] * degrees[group];
    return component.groups.push(group) - 1;
  });
  for (const one of hyperedges) found.get(rootOf(groupOf[one.members[0]]))?.hyperedges.push(one);
  const rowOfVertex = groupOf.map((group) => (group < 0 ? -1 : rowOfGroup[group]));
  return Array.from(found.values(), (component) => {
    const columns = component.hyperedges.map(({ members }) => members);
    return { ...component, matrix: new BitMatrix(component.groups.length, columns, rowOfVertex) };
  }).sort((a, b) => b.volume - a.volume);
}
