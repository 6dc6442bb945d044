import type { TracedPartition } from "../trace.ts";
import type { Hyperedge, SubHypergraph } from "./hypergraph.ts";

type Parts = Pick<TracedPartition, "parts" | "partCount">;

/**
 * Step 5. The partition divides vertices, so each hyperedge goes to the part that holds most of its
 * members, and the heaviest of a part represents it. A part that wins no hyperedge is left out.
 * The sub-hypergraphs come heaviest first, as do the hyperedges of each.
 */
export function selectRepresentatives(
  hyperedges: readonly Hyperedge[],
  { parts, partCount }: Parts,
): SubHypergraph[] {
  const byPart = new Map<number, SubHypergraph & { hyperedges: Hyperedge[] }>();
  const tally = new Int32Array(partCount + 1);
  for (const hyperedge of hyperedges.toSorted((a, b) => b.weight - a.weight)) {
    const part = commonestPart(hyperedge.members, parts, tally);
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

/** The first part that holds most of the members. */
function commonestPart(members: Int32Array, parts: Int32Array, tally: Int32Array): number {
  tally.fill(0);
  for (let i = 0; i < members.length; i++) {
    if (2 * ++tally[parts[members[i]]] > members.length) return parts[members[i]];
  }
  return tally.indexOf(Math.max(...tally));
}

/**
 * Takes the place of step 6 when the number of structures is given: nothing is fused, and a part
 * that won no hyperedge borrows the unused one that lies most within it.
 */
export function representEveryPart(
  subHypergraphs: readonly SubHypergraph[],
  { parts, partCount }: Parts,
): SubHypergraph[] {
  const all = [...subHypergraphs];
  const unused = new Set(all.flatMap(({ hyperedges }) => hyperedges.slice(1)));
  for (let part = 1; part <= partCount && unused.size > 0; part++) {
    if (all.some((subHypergraph) => subHypergraph.parts.includes(part))) continue;
    const shares = Array.from(unused, (hyperedge) => {
      const within = hyperedge.members.filter((member) => parts[member] === part);
      return { hyperedge, share: within.length / hyperedge.members.length };
    });
    const { hyperedge } = shares.reduce((best, next) => (next.share > best.share ? next : best));
    unused.delete(hyperedge);
    all.push({ parts: [part], representative: hyperedge, hyperedges: [hyperedge] });
  }
  return all;
}
