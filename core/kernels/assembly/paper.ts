// The passes over all points that the paper's method makes for each of its thousands of hypotheses.

export { fundamentalResiduals, homographyResiduals } from "./matches/sampson";
export { accumulateProximity } from "./paper/proximity";
export { countUnder, listBinOfRank, sortIntoBins } from "./paper/ranking";
export { markUnder, sumEpanechnikov } from "./paper/residuals";
