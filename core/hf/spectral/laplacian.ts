import type { Random } from "../../random.ts";
import { type Component, type Incidence, splitIntoComponents } from "./incidence.ts";
import { type Eigenpair, largestEigenpairs, type Operator } from "./lanczos.ts";
import { type Products, productsOf, sumAt } from "./products.ts";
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
    .flatMap((component) => {
      const products = productsOf(component.columns, incidence.degrees.length);
      return largestEigenpairs(
        gramOperator(incidence, component, products),
        trivialVector(incidence, component),
        wanted,
        random,
      ).map((pair) => ({ pair, component, products }));
    })
    .sort((a, b) => b.pair.value - a.pair.value)
    .slice(0, wanted.count);
  return pairs.concat(
    others.map(({ pair, component, products }) => toVertices(incidence, component, products, pair)),
  );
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
  { groups }: Component,
  products: Products,
): Operator {
  const onGroups = new Float64Array(degrees.length);
  return (x, product) => {
    products.spread(x, onGroups);
    for (const group of groups) onGroups[group] *= groupSizes[group] / degrees[group];
    products.gather(onGroups, product);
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
function toVertices(
  { degrees }: Incidence,
  component: Component,
  products: Products,
  pair: Eigenpair,
): Eigenpair {
  const vector = new Float64Array(degrees.length);
  products.spread(pair.vector, vector);
  for (const group of component.groups) vector[group] /= Math.sqrt(degrees[group] * pair.value);
  return { value: Math.max(0, 1 - pair.value), vector };
}
