export interface WeightedHyperedge {
  /** Distinct vertices. */
  readonly members: Int32Array;
  readonly weight: number;
}

/**
 * The incidence matrix H, by columns. Vertices that lie in exactly the same hyperedges have the
 * same entry in every eigenvector that we need, so they share one row: a group.
 */
export interface Incidence {
  /** Each vertex's group; −1 for a vertex that no hyperedge holds. */
  readonly groupOf: Int32Array;
  readonly groupSizes: Float64Array;
  /** d(v), the summed weight of the hyperedges that hold each group. */
  readonly degrees: Float64Array;
  readonly columns: readonly Column[];
}

export interface Column {
  readonly groups: Int32Array;
  /** √(ω(e) / δ(e)). */
  readonly factor: number;
}

export interface Component {
  readonly groups: readonly number[];
  readonly columns: readonly Column[];
  /** The sum of its vertices' degrees. */
  readonly volume: number;
}

/** Hyperedges with no member or no weight join nothing, and are left out. */
export function buildIncidence(
  vertexCount: number,
  allHyperedges: readonly WeightedHyperedge[],
): Incidence {
  const hyperedges = allHyperedges.filter(({ members, weight }) => members.length && weight > 0);
  const entryCount = hyperedges.reduce((sum, { members }) => sum + members.length, 0);
  const { groupOf, groupCount } = groupVertices(vertexCount, hyperedges, entryCount);

  const groupSizes = new Float64Array(groupCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (groupOf[vertex] >= 0) groupSizes[groupOf[vertex]]++;
  }

  const degrees = new Float64Array(groupCount);
  const lastColumn = new Int32Array(groupCount).fill(-1);
  const entries = new Int32Array(entryCount);
  let end = 0;
  const columns = hyperedges.map(({ members, weight }, column) => {
    const start = end;
    for (let i = 0; i < members.length; i++) {
      const group = groupOf[members[i]];
      if (lastColumn[group] === column) continue;
      lastColumn[group] = column;
      degrees[group] += weight;
      entries[end++] = group;
    }
    return { groups: entries.subarray(start, end), factor: Math.sqrt(weight / members.length) };
  });
  return { groupOf, groupSizes, degrees, columns };
}

/** Partition refinement: each hyperedge moves its members of a class into a new class. */
function groupVertices(
  vertexCount: number,
  hyperedges: readonly WeightedHyperedge[],
  entryCount: number,
): { groupOf: Int32Array; groupCount: number } {
  const classOf = new Int32Array(vertexCount);
  const successor = new Int32Array(entryCount + 1);
  let classCount = 1;
  for (const { members } of hyperedges) {
    const firstNew = classCount;
    for (let i = 0; i < members.length; i++) {
      const old = classOf[members[i]];
      if (successor[old] < firstNew) successor[old] = classCount++;
      classOf[members[i]] = successor[old];
    }
  }

  const groupOfClass = successor.fill(-1, 0, classCount);
  let groupCount = 0;
  const groupOf = classOf.map((found) => {
    if (found > 0 && groupOfClass[found] < 0) groupOfClass[found] = groupCount++;
    return groupOfClass[found];
  });
  return { groupOf, groupCount };
}

/** The connected components, by falling volume. */
export function splitIntoComponents({ groupSizes, degrees, columns }: Incidence): Component[] {
  const parent = new Int32Array(degrees.length).map((_, group) => group);
  const rootOf = (start: number): number => {
    let group = start;
    while (parent[group] !== group) {
      parent[group] = parent[parent[group]];
      group = parent[group];
    }
    return group;
  };
  for (const { groups } of columns) {
    const root = rootOf(groups[0]);
    for (let i = 1; i < groups.length; i++) parent[rootOf(groups[i])] = root;
  }

  const components = new Map<number, { groups: number[]; columns: Column[]; volume: number }>();
  for (let group = 0; group < degrees.length; group++) {
    const component = components.get(rootOf(group)) ?? { groups: [], columns: [], volume: 0 };
    if (component.groups.length === 0) components.set(rootOf(group), component);
    component.groups.push(group);
    component.volume += groupSizes[group] * degrees[group];
  }
  for (const column of columns) components.get(rootOf(column.groups[0]))?.columns.push(column);
  return [...components.values()].sort((a, b) => b.volume - a.volume);
}
