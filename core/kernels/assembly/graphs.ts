// Nearest neighbours, the graph that they make, labels on that graph, and a hypergraph's incidence.

export { multiplyBits, transposeBits } from "./graphs/bit-matrix";
export { findIslands, keepLargestIsland } from "./graphs/components";
export { assignRows, removeLabel, subtractGains, wakeRivals } from "./graphs/labelling";
export { buildTree, searchTree } from "./graphs/nearest";
export { joinNeighbours } from "./graphs/neighbour-graph";
export { findLeads, sweep } from "./graphs/relabel";
