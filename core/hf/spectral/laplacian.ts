import type { Random } from "../../random.ts";
import { type Column, type Component, type Incidence, splitIntoComponents } from "./incidence.ts";
import { type Eigenpair, largestEigenpairs, type Operator } from "./lanczos.ts";
import { zeroVectors } from "./columns.ts";

/** An eigenvalue of BᵀB below this is zero: its vector says nothing about the hyperedges. */
const RANK_TOLERANCE = 1e-7;

/**
 * The lowest eigenpairs of the hypergraph Laplacian Δ = I − B·Bᵀ, with B = Dv^−½ H (W De⁻¹)^½
 * (Zhou, Huang and Schölkopf, NIPS 2006), rising, with one entry for each group of vertices. There
 * are fewer than `count` if the rank of B is lower, or fewer eigenvalues lie under `ceiling`.
 *
 * The eigenvalue 0 occurs once for each connected component, and its vectors are known. The others
 * come from BᵀB, one component at a time, so no matrix of vertices by vertices is ever formed.
 */
export function lowestEigenpairs(
  incidence: Incidence,
  { count, ceiling }: { count: number; ceiling: number },
  random: Random,
): Eigenpair[] {
  const components = splitIntoComponents(incidence);
  const pairs = nullSpace(incidence, components, Math.min(count, components.length));
  const wanted = { count: count - pairs.length, floor: Math.max(1 - ceiling, RANK_TOLERANCE) };
  if (wanted.count === 0) return pairs;

  const others = components
    .flatMap((component) =>
      largestEigenpairs(
        gramOperator(incidence, component),
        trivialVector(incidence, component),
        wanted,
        random,
      ).map((pair) => ({ pair, component })),
    )
    .sort((a, b) => b.pair.value - a.pair.value)
    .slice(0, wanted.count);
  return pairs.concat(others.map(({ pair, component }) => toVertices(incidence, component, pair)));
}

/**
 * An orthonormal basis whose first k vectors span the k − 1 largest components and the union of the
 * rest, so that no vertex has a row of zeros whatever k is.
 */
function nullSpace(
  { degrees }: Incidence,
  components: readonly Component[],
  count: number,
): Eigenpair[] {
  return zeroVectors(count, degrees.length).map((vector, index) => {
    const paint = ({ groups }: Component, level: number): void => {
      for (const group of groups) vector[group] = level * Math.sqrt(degrees[group]);
    };
    const rest = components.slice(index);
    const restVolume = rest.reduce((sum, { volume }) => sum + volume, 0);
    const splitOff = components[index - 1];
    const share = index === 0 ? 1 : splitOff.volume / (splitOff.volume + restVolume);
    for (const component of rest) paint(component, Math.sqrt(share / restVolume));
    if (index > 0) paint(splitOff, -Math.sqrt((1 - share) / splitOff.volume));
    return { value: 0, vector };
  });
}

/** x ↦ BᵀB·x on the hyperedges of one component. */
function gramOperator(
  { groupSizes, degrees }: Incidence,
  { groups, columns }: Component,
): Operator {
  const onGroups = new Float64Array(degrees.length);
  return (x, product) => {
    spread(columns, x, onGroups);
    for (const group of groups) onGroups[group] *= groupSizes[group] / degrees[group];
    for (let e = 0; e < columns.length; e++) {
      product[e] = columns[e].factor * sumAt(onGroups, columns[e].groups);
    }
    for (const group of groups) onGroups[group] = 0;
  };
}

/** The unit eigenvector of BᵀB with eigenvalue 1: √(ω(e) δ(e) / volume). */
function trivialVector({ groupSizes }: Incidence, { columns, volume }: Component): Float64Array {
  return Float64Array.from(
    columns,
    ({ groups, factor }) => (factor * sumAt(groupSizes, groups)) / Math.sqrt(volume),
  );
}

/** An eigenpair (σ², x) of BᵀB gives the eigenpair (1 − σ², B·x / σ) of Δ. */
function toVertices({ degrees }: Incidence, component: Component, pair: Eigenpair): Eigenpair {
  const vector = new Float64Array(degrees.length);
  spread(component.columns, pair.vector, vector);
  for (const group of component.groups) vector[group] /= Math.sqrt(degrees[group] * pair.value);
  return { value: Math.max(0, 1 - pair.value), vector };
}

/** onGroups += H (W De⁻¹)^½ · x */
function spread(columns: readonly Column[], x: Float64Array, onGroups: Float64Array): void {
  for (let e = 0; e < columns.length; e++) {
    const { groups, factor } = columns[e];
    const value = factor * x[e];
    for (let i = 0; i < groups.length; i++) onGroups[groups[i]] += value;
  }
}

function sumAt(values: Float64Array, indices: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += values[indices[i]];
  return sum;
}
