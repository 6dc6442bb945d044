import type { Ranking } from "../../kernels/paper-kernel.ts";

/** ∫ KM(λ)² dλ and ∫ λ² KM(λ) dλ over −1 … 1. */
const KERNEL_ROUGHNESS = 3 / 5;
const KERNEL_VARIANCE = 1 / 5;

/** Equation 3. */
export function bandwidth(scale: number, vertexCount: number): number {
  return ((243 * KERNEL_ROUGHNESS) / (35 * vertexCount * KERNEL_VARIANCE)) ** 0.2 * scale;
}

/** Equations 1 and 2: the kernel density of the residuals at 0, over the scale. */
export function hyperedgeWeight(residuals: Ranking, scale: number): number {
  const { count } = residuals;
  const width = bandwidth(scale, count);
  return residuals.sumEpanechnikov(width * width) / (count * scale * width);
}
