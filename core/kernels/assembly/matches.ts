// The algebra of H and F, in double precision. Matrices are nine numbers by rows.

export { fitFundamental, remapFundamental } from "./matches/fit-fundamental";
export { fitHomography, remapHomography } from "./matches/fit-homography";
export { solveFourPoint } from "./matches/four-point";
export { addLensMoments } from "./matches/lens-moments";
export { fundamentalResiduals, homographyResiduals } from "./matches/sampson";
export { solveSevenPoint } from "./matches/seven-point";
