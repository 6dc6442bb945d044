// Nearest neighbours, the graph that they make, labels on that graph, and a hypergraph's incidence.

export { multiplyBits, transposeBits } from "./graphs/bit-matrix";
export { findComponents, keepLargestComponent } from "./graphs/components";
export {
  assignRows,
  removeLabel,
  subtractGains,
  sumOverlaps,
  markContested,
} from "./graphs/labelling";
export { buildTree, searchTree } from "./graphs/nearest";
export { joinNeighbours } from "./graphs/neighbour-graph";
export { findLogOdds, sweep } from "./graphs/relabel";
