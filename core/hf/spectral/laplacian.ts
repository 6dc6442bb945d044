import { zeroVectors } from "../../geometry/vectors.ts";
import type { Random } from "../../random.ts";
import type { Component, Incidence } from "./incidence.ts";
import { largestEigenpairs, type Eigenpair, type Operator } from "./lanczos.ts";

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
  const { components } = incidence;
  const pairs = nullSpace(incidence, Math.min(count, components.length));
  const wanted = { count: count - pairs.length, floor: Math.max(1 - ceiling, RANK_TOLERANCE) };
  if (wanted.count === 0) return pairs;

  const others = components
    .flatMap((component) => {
      const operator = gramOperator(incidence, component);
      const pairs = largestEigenpairs(operator, trivialVector(component), wanted, random);
      return pairs.map((pair) => ({ pair, component }));
    })
    .sort((a, b) => b.pair.value - a.pair.value)
    .slice(0, wanted.count);
  return pairs.concat(others.map(({ pair, component }) => toVertices(incidence, component, pair)));
}

/**
 * An orthonormal basis whose first k vectors span the k − 1 largest components and the union of the
 * rest, so that no vertex has a row of zeros whatever k is.
 */
function nullSpace({ degrees, components }: Incidence, count: number): Eigenpair[] {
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

/** √(ω(e) / δ(e)) for each hyperedge. */
function factorsOf({ weights, sizes }: Component): Float64Array {
  return weights.map((weight, e) => Math.sqrt(weight / sizes[e]));
}

/** x ↦ BᵀB·x on the hyperedges of one component. */
function gramOperator({ groupOf, degrees }: Incidence, component: Component): Operator {
  const { matrix } = component;
  const factors = factorsOf(component);
  const onVertices = new Float64Array(matrix.columnCount);
  const shares = onVertices.map((_, vertex) =>
    groupOf[vertex] >= 0 ? 1 / degrees[groupOf[vertex]] : 0,
  );
  return (x, product) => {
    product.set(x);
    matrix.transposedTimes(multiplyInPlace(product, factors), onVertices);
    matrix.times(multiplyInPlace(onVertices, shares), product);
    multiplyInPlace(product, factors);
  };
}

function multiplyInPlace(vector: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factors[i];
  return vector;
}

/** The unit eigenvector of BᵀB with eigenvalue 1: √(ω(e) δ(e) / volume). */
function trivialVector({ weights, sizes, volume }: Component): Float64Array {
  return weights.map((weight, e) => Math.sqrt((weight * sizes[e]) / volume));
}

/** An eigenpair (σ², x) of BᵀB gives the eigenpair (1 − σ², B·x / σ) of Δ. */
function toVertices({ degrees }: Incidence, component: Component, pair: Eigenpair): Eigenpair {
  const { groups, samples, matrix } = component;
  const onVertices = matrix.transposedTimes(multiplyInPlace(factorsOf(component), pair.vector));
  const vector = new Float64Array(degrees.length);
  groups.forEach((group, i) => {
    vector[group] = onVertices[samples[i]] / Math.sqrt(degrees[group] * pair.value);
  });
  return { value: Math.max(0, 1 - pair.value), vector };
}
