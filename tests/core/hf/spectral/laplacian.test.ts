import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { buildIncidence } from "../../../../core/hf/spectral/incidence.ts";
import { lowestEigenpairs } from "../../../../core/hf/spectral/laplacian.ts";
import { Random } from "../../../../core/random.ts";
import { hyperedge, plantedHypergraph } from "./hypergraphs.ts";

/** Δ = I − Dv^−½ H W De⁻¹ Hᵀ Dv^−½, written out in full over the vertices that are held. */
function denseLaplacian(vertices, hyperedges) {
  const H = new Matrix(vertices.map((v) => hyperedges.map((e) => Number(e.members.includes(v)))));
  const W = Matrix.diag(hyperedges.map((e) => e.weight));
  const inverseDe = Matrix.diag(H.sum("column").map((degree) => 1 / degree));
  const degrees = H.mmul(W).sum("row");
  const scaling = Matrix.diag(degrees.map((degree) => degree ** -0.5));
  const walk = scaling.mmul(H).mmul(W).mmul(inverseDe).mmul(H.transpose()).mmul(scaling);
  return Matrix.eye(vertices.length).sub(walk);
}

function expectDenseSolversAnswer(vertexCount, hyperedges, count, ceiling = 1) {
  const incidence = buildIncidence(vertexCount, hyperedges);
  const vertices = [...incidence.groupOf.keys()].filter((v) => incidence.groupOf[v] >= 0);
  const laplacian = denseLaplacian(vertices, hyperedges);
  const expected = new EigenvalueDecomposition(laplacian, { assumeSymmetric: true }).realEigenvalues
    .filter((value) => value < ceiling - 1e-7)
    .slice(0, count);

  const pairs = lowestEigenpairs(incidence, { count, ceiling }, new Random(1));
  expect(pairs.map(({ value }) => value)).toEqual(expected.map((v) => expect.closeTo(v, 5)));
  const Y = new Matrix(vertices.map((v) => pairs.map((p) => p.vector[incidence.groupOf[v]])));
  expect(Y.transpose().mmul(Y).sub(Matrix.eye(pairs.length)).norm()).toBeLessThan(1e-6);
  expect(Y.mmul(Matrix.diag(expected)).sub(laplacian.mmul(Y)).norm()).toBeLessThan(1e-3);
}

describe("the lowest eigenpairs of the hypergraph Laplacian", () => {
  it("are 0 and 1/2 for a path of three vertices", () => {
    // Δ is half the path graph's normalised Laplacian, whose eigenvalues are 0, 1 and 2.
    const incidence = buildIncidence(3, [hyperedge([0, 1]), hyperedge([1, 2])]);
    const [first, second, ...more] = lowestEigenpairs(
      incidence,
      { count: 3, ceiling: 1 },
      new Random(0),
    );
    expect([first.value, second.value, more.length]).toEqual([0, expect.closeTo(0.5, 12), 0]);
    expect([...first.vector]).toEqual([0.5, Math.SQRT1_2, 0.5].map((v) => expect.closeTo(v, 12)));
  });

  it("are a dense solver's on any small hypergraph", () => {
    const members = fc.uniqueArray(fc.nat(19), { minLength: 1, maxLength: 8 });
    const edges = fc.array(fc.tuple(members, fc.integer({ min: 1, max: 3 })), { minLength: 1 });
    fc.assert(
      fc.property(edges, fc.integer({ min: 1, max: 12 }), (lists, count) => {
        const hyperedges = lists.map(([list, weight]) => hyperedge(list, weight));
        expectDenseSolversAnswer(20, hyperedges, count);
      }),
      { numRuns: 200 },
    );
  });

  it.each([0, 0.02])("are found early among many hyperedges (leak %f)", (leak) => {
    const { hyperedges } = plantedHypergraph({ sizes: [40, 30, 10], edgesPerPart: 90, leak });
    expectDenseSolversAnswer(80, hyperedges, 10);
    expectDenseSolversAnswer(80, hyperedges, 10, 0.8);
  });

  it("include every repeat of an eigenvalue within one component", () => {
    const petals = Array.from({ length: 12 }, (_, i) => [
      hyperedge([0, 2 * i + 1]),
      hyperedge([2 * i + 1, 2 * i + 2], 2),
    ]);
    expectDenseSolversAnswer(25, petals.flat(), 8);
  });
});
