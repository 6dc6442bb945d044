/** Student's t in the directions off a model, against outliers that are uniform in the unit box. */

/** ln Γ(x) for x > 0, by Stirling's series after a shift. */
function logGamma(x: number): number {
  if (x < 6) return logGamma(x + 1) - Math.log(x);
  return (
    (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * x) - 1 / (360 * x ** 3)
  );
}

/** The logarithm of the volume of the unit ball. */
export function logBallVolume(axes: number): number {
  return (axes / 2) * Math.log(Math.PI) - logGamma(axes / 2 + 1);
}

/** The logarithm of the density at residual 0. `tail` is the t's degrees of freedom. */
export function logPeak(axes: number, tail: number, scale: number): number {
  const shape = logGamma((tail + axes) / 2) - logGamma(tail / 2);
  return shape - (axes / 2) * Math.log(Math.PI * tail * scale * scale);
}
