import type { SubHypergraph } from "./hypergraph.ts";

/**
 * log(n · |a ∩ b| / (|a| · |b|)), for two rising lists of vertices (Wang, Chin and Suter, TPAMI
 * 2012). It is above 0 if they share more vertices than chance would have them share.
 */
export function mutualInformation(a: Int32Array, b: Int32Array, vertexCount: number): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const order = a[i] - b[j];
    if (order === 0) shared++;
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return Math.log((vertexCount * shared) / (a.length * b.length));
}

/**
 * Step 6: fuses each sub-hypergraph into the heavier one whose representative it duplicates most.
 * They must come heaviest first. A hyperedge that holds every vertex has a mutual information of
 * exactly 0 with any other, and counts as a duplicate.
 */
export function fuseDuplicates(
  subHypergraphs: readonly SubHypergraph[],
  vertexCount: number,
): SubHypergraph[] {
  const kept: SubHypergraph[] = [];
  for (const candidate of subHypergraphs) {
    const information = kept.map(({ representative }) =>
      mutualInformation(representative.members, candidate.representative.members, vertexCount),
    );
    const most = Math.max(...information);
    if (most < 0) {
      kept.push(candidate);
    } else {
      const index = information.indexOf(most);
      const hyperedges = kept[index].hyperedges.concat(candidate.hyperedges);
      kept[index] = { ...kept[index], hyperedges };
    }
  }
  return kept;
}
