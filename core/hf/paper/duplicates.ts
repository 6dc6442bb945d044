import { sharedCount, sizeOf, type VertexSet } from "../vertex-set.ts";
import type { SubHypergraph } from "./hypergraph.ts";

/**
 * The share of their own information that two representatives must have in common to be duplicates.
 * It cannot be 0: lines that cross at a narrow angle share a little more than chance would give.
 */
const DUPLICATE_SHARE = 0.25;

/**
 * log(n · |a ∩ b| / (|a| · |b|)), for two sets of vertices (Wang, Chin and Suter, TPAMI
 * 2012). It is above 0 if they share more vertices than chance would have them share.
 */
export function mutualInformation(a: VertexSet, b: VertexSet, vertexCount: number): number {
  return Math.log((vertexCount * sharedCount(a, b)) / (sizeOf(a) * sizeOf(b)));
}

/**
 * The mutual information from which two hyperedges are duplicates. That of a hyperedge with itself is
 * log(n / |a|). One that holds most of the vertices has too little to take a share of, so there
 * anything from chance upwards counts: a scene of one structure must come out as one.
 */
function duplicateThreshold(a: VertexSet, b: VertexSet, vertexCount: number): number {
  if (2 * Math.max(sizeOf(a), sizeOf(b)) > vertexCount) return 0;
  const own = Math.log(vertexCount / sizeOf(a)) * Math.log(vertexCount / sizeOf(b));
  return DUPLICATE_SHARE * Math.sqrt(own);
}

/**
 * Step 6: fuses each sub-hypergraph into the heavier one whose representative it duplicates most.
 * They must come heaviest first.
 */
export function fuseDuplicates(
  subHypergraphs: readonly SubHypergraph[],
  vertexCount: number,
): SubHypergraph[] {
  const kept: SubHypergraph[] = [];
  for (const candidate of subHypergraphs) {
    const { vertices } = candidate.representative;
    const excesses = kept.map(
      ({ representative }) =>
        mutualInformation(representative.vertices, vertices, vertexCount) -
        duplicateThreshold(representative.vertices, vertices, vertexCount),
    );
    const most = Math.max(...excesses);
    if (most < 0) {
      kept.push(candidate);
    } else {
      const index = excesses.indexOf(most);
      const parts = kept[index].parts.concat(candidate.parts);
      const hyperedges = kept[index].hyperedges.concat(candidate.hyperedges);
      kept[index] = { ...kept[index], parts, hyperedges };
    }
  }
  return kept;
}
