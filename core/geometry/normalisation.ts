import {
  pointSet,
  viewOf,
  type PointSet,
  type CoordinateMap,
  type WeightedRows,
} from "../points.ts";

export function everyRow(count: number): WeightedRows {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return { rows, weights: new Float64Array(count).fill(1), count };
}

/**
 * The map that centres these rows and gives them unit variance on the average axis (Hartley, 1997).
 * All axes share one scale, so distances keep their proportions. Null if the rows coincide.
 */
export function normalisingMap(points: PointSet, members: WeightedRows): CoordinateMap | null {
  const { coordinates, dimension } = points;
  const { rows, weights, count } = members;
  const centre = new Array<number>(dimension).fill(0);
  let allAxes = 0;
  let spread = 0;
  for (let axis = 0; axis < dimension; axis++) {
    // Sums about the first row that is seen, so that a far origin costs no precision.
    let origin = NaN;
    let total = 0;
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const value = coordinates[rows[i] * dimension + axis];
      if (Number.isNaN(value)) continue;
      if (Number.isNaN(origin)) origin = value;
      const offset = value - origin;
      total += weights[i];
      sum += weights[i] * offset;
      squares += weights[i] * offset * offset;
    }
    if (total === 0) continue;
    allAxes += total;
    centre[axis] = origin + sum / total;
    spread += squares - (sum * sum) / total;
  }
  const scale = Math.sqrt(allAxes / spread);
  if (!(scale > 0 && scale < Infinity)) return null;
  return { scale, shift: centre.map((value) => -scale * value) };
}

/** The same, but each view of a match gets a scale of its own, since their units may differ. */
export function normalisingMapByView(points: PointSet): CoordinateMap | null {
  const members = everyRow(points.count);
  if (points.dimension !== 4) return normalisingMap(points, members);
  const [first, second] = [0, 1].map((view) => normalisingMap(viewOf(points, view), members));
  return first && second && joinViews(first, second);
}

/** The map of matches that applies one of these to each view. */
export function joinViews(first: CoordinateMap, second: CoordinateMap): CoordinateMap {
  const shift = [first.shift[0], first.shift[1], second.shift[0], second.shift[1]];
  return { scale: first.scale, secondScale: second.scale, shift };
}

function scaleOfAxis({ scale, secondScale = scale }: CoordinateMap, axis: number): number {
  return axis < 2 ? scale : secondScale;
}

export function invertMap(map: CoordinateMap): CoordinateMap {
  const shift: number[] = [];
  for (let axis = 0; axis < map.shift.length; axis++) {
    shift.push(-map.shift[axis] / scaleOfAxis(map, axis));
  }
  return { scale: 1 / map.scale, secondScale: 1 / scaleOfAxis(map, 2), shift };
}

/** The factor by which a map stretches residuals, for a model that carries one view onto the other. */
export function residualFactor({ scale, secondScale = scale }: CoordinateMap): number {
  return Math.SQRT2 / Math.hypot(1 / scale, 1 / secondScale);
}

export function mapPoints({ coordinates, dimension }: PointSet, map: CoordinateMap): PointSet {
  const mapped = new Float64Array(coordinates.length);
  for (let axis = 0; axis < dimension; axis++) {
    const scale = scaleOfAxis(map, axis);
    const shift = map.shift[axis];
    for (let i = axis; i < mapped.length; i += dimension)
      mapped[i] = scale * coordinates[i] + shift;
  }
  return pointSet(mapped, dimension);
}
