import type { TracedPartition } from "../trace.ts";
import { membersOf } from "../members.ts";
import { sharedCount, sizeOf, vertexSetOf, type VertexSet } from "../vertex-set.ts";
import type { Hyperedge, SubHypergraph } from "./hypergraph.ts";

type Parts = Pick<TracedPartition, "parts" | "partCount">;

/**
 * Step 5. The partition divides vertices, so each hyperedge goes to the part that holds most of its
 * members, and the heaviest of a part represents it. A part that wins no hyperedge is left out.
 * The sub-hypergraphs come heaviest first, as do the hyperedges of each.
 */
export function selectRepresentatives(
  hyperedges: readonly Hyperedge[],
  partition: Parts,
): SubHypergraph[] {
  const byPart = new Map<number, SubHypergraph & { hyperedges: Hyperedge[] }>();
  const sets = setsOf(partition);
  for (const hyperedge of hyperedges.toSorted((a, b) => b.weight - a.weight)) {
    const tally = sets.map((set) => sharedCount(set, hyperedge.vertices));
    const part = tally.indexOf(Math.max(...tally));
    const subHypergraph = byPart.get(part) ?? {
      parts: [part],
      representative: hyperedge,
      hyperedges: [],
    };
    subHypergraph.hyperedges.push(hyperedge);
    byPart.set(part, subHypergraph);
  }
  return [...byPart.values()];
}

/** The vertices of each part, from 0 for those that are in none. */
function setsOf({ parts, partCount }: Parts): VertexSet[] {
  return membersOf(parts, partCount).map((members) => vertexSetOf(members, parts.length));
}

/**
 * Takes the place of step 6 when the number of structures is given: nothing is fused, and a part
 * that won no hyperedge borrows the unused one that lies most within it.
 */
export function representEveryPart(
  subHypergraphs: readonly SubHypergraph[],
  partition: Parts,
): SubHypergraph[] {
  const all = [...subHypergraphs];
  const unused = new Set(all.flatMap(({ hyperedges }) => hyperedges.slice(1)));
  const sets = setsOf(partition);
  for (let part = 1; part <= partition.partCount && unused.size > 0; part++) {
    if (all.some((subHypergraph) => subHypergraph.parts.includes(part))) continue;
    const shares = Array.from(unused, (hyperedge) => {
      const { vertices } = hyperedge;
      return { hyperedge, share: sharedCount(vertices, sets[part]) / sizeOf(vertices) };
    });
    const { hyperedge } = shares.reduce((best, next) => (next.share > best.share ? next : best));
    unused.delete(hyperedge);
    all.push({ parts: [part], representative: hyperedge, hyperedges: [hyperedge] });
  }
  return all;
}
