import { matchKernel } from "../kernels/match-kernel.ts";
import type { Model } from "./model.ts";

/**
 * A rigid motion seen in two views: x2ᵀ F x1 = 0, with F of rank two. Its algebra is in
 * `core/kernels/assembly/matches`.
 */
export const fundamental: Model = {
  name: "fundamental",
  sampleSize: 7,
  codimension: () => 1,
  solveMinimal: (points, sample) => matchKernel().solveMinimal("solveSevenPoint", points, sample),
  solveWeighted: (points, members, start) =>
    matchKernel().solveWeighted("fitFundamental", points, members, start),
  squaredResiduals: (points, f, out) =>
    matchKernel().squaredResiduals("fundamentalResiduals", points, f, out),
  remap: (f, map) => matchKernel().remap("remapFundamental", f, map),
};
