import { vertexSetOf } from "../../../../core/hf/vertex-set.ts";
import { Random } from "../../../../core/random.ts";

export const hyperedge = (members, weight = 1) => ({
  members,
  vertices: vertexSetOf(members, Math.max(-1, ...members) + 1),
  weight,
});

/** Each hyperedge holds most of one block of vertices, and each other vertex with chance `leak`. */
export function plantedHypergraph({ sizes, edgesPerPart = 8, leak = 0, seed = 0 }) {
  const random = new Random(seed);
  const truth = Int32Array.from(sizes.flatMap((size, part) => Array(size).fill(part + 1)));
  const hyperedges = sizes.flatMap((_, part) =>
    Array.from({ length: edgesPerPart }, () =>
      hyperedge(
        [...truth.keys()].filter((v) => random.next() < (truth[v] === part + 1 ? 0.85 : leak)),
        random.between(0.5, 2),
      ),
    ),
  );
  return { truth, hyperedges };
}
