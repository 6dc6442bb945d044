/** The shapes that the energy's terms have, in the form that the residual kernel takes. */
import type { Bump, Density } from "../../../kernels/residual-kernel.ts";
import type { PointSet } from "../../../points.ts";

/**
 * The log-density of Student's t with `studentDof` degrees of freedom, in `axes` dimensions, of a
 * residual that has `floor` added in quadrature along each. It is truncated at `maxResidual`.
 */
export function student(
  axes: number,
  studentDof: number,
  scale: number,
  { floor = 0, maxResidual = Infinity } = {},
): Density {
  const spread = studentDof * scale * scale;
  const added = axes * floor * floor;
  const slope = (studentDof + axes) / 2;
  const shape = knownLogGamma(slope) - knownLogGamma(studentDof / 2);
  const peak = shape - (axes / 2) * Math.log(Math.PI * spread) - slope * Math.log1p(added / spread);
  return { peak, slope, spread: spread + added, limit: maxResidual * maxResidual };
}

/** A cache: one fit evaluates the same few arguments thousands of times. */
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

/** The squared Mahalanobis distance at which the bump has half its height: just outside the rows. */
const HALF_HEIGHT = 7;

/**
 * A bump over the ellipse of these rows in the first view, at least `minWidth` wide. It levels off,
 * so a distant part of a structure loses a bounded amount.
 */
export function bumpOver(
  { coordinates, dimension }: PointSet,
  rows: Int32Array,
  height: number,
  minWidth: number,
): Bump {
  const count = rows.length;
  const minVariance = minWidth ** 2;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  let sumYY = 0;
  for (let i = 0; i < count; i++) {
    const x = coordinates[rows[i] * dimension];
    const y = coordinates[rows[i] * dimension + 1];
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumXY += x * y;
    sumYY += y * y;
  }
  const x = sumX / count;
  const y = sumY / count;
  const varianceX = sumXX / count - x * x + minVariance;
  const slope = (sumXY / count - x * y) / varianceX;
  const varianceY = sumYY / count - y * y + minVariance - slope * slope * varianceX;
  const across = 1 / Math.sqrt(HALF_HEIGHT * varianceY);
  return [x, y, 1 / Math.sqrt(HALF_HEIGHT * varianceX), -slope * across, across, height];
}
