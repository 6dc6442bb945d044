import type { Density } from "../../../kernels/residual-kernel.ts";

/**
 * Student's t in `axes` directions off a model, with `tail` degrees of freedom, against outliers that
 * are uniform in the unit box. It ends at the distance `reach`.
 */
export function student(axes: number, tail: number, scale: number, reach = Infinity): Density {
  const spread = tail * scale * scale;
  const shape = knownLogGamma((tail + axes) / 2) - knownLogGamma(tail / 2);
  const peak = shape - (axes / 2) * Math.log(Math.PI * spread);
  return { peak, slope: (tail + axes) / 2, spread, limit: reach * reach };
}

/** A fit asks thousands of times for the same few. */
const LOG_GAMMAS = new Map<number, number>();

function knownLogGamma(x: number): number {
  let value = LOG_GAMMAS.get(x);
  if (value === undefined) LOG_GAMMAS.set(x, (value = logGamma(x)));
  return value;
}

/** ln Γ(x) for x > 0, by Stirling's series after a shift. */
function logGamma(x: number): number {
  if (x < 6) return logGamma(x + 1) - Math.log(x);
  return (
    (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * x) - 1 / (360 * x ** 3)
  );
}
