/** ∫ KM(λ)² dλ and ∫ λ² KM(λ) dλ over −1 … 1. */
const KERNEL_ROUGHNESS = 3 / 5;
const KERNEL_VARIANCE = 1 / 5;

/** Equation 2, of λ². */
export function epanechnikov(squaredLambda: number): number {
  return squaredLambda < 1 ? 0.75 * (1 - squaredLambda) : 0;
}

/** Equation 3. */
export function bandwidth(scale: number, vertexCount: number): number {
  return ((243 * KERNEL_ROUGHNESS) / (35 * vertexCount * KERNEL_VARIANCE)) ** 0.2 * scale;
}

/** Equation 1: the kernel density of the residuals at 0, over the scale. */
export function hyperedgeWeight(squaredResiduals: Float64Array, scale: number): number {
  const count = squaredResiduals.length;
  const width = bandwidth(scale, count);
  const reach = width * width;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    if (squaredResiduals[i] < reach) sum += epanechnikov(squaredResiduals[i] / reach);
  }
  return sum / (count * scale * width);
}
