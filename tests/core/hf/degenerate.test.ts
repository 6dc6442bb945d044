import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MODEL_NAMES } from "../../../core/geometry/model-name.ts";
import { fit } from "../../../core/index.ts";
import { pointsToRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { oneStructure } from "../../support/one-structure.ts";

const DIMENSIONS = { homography: 4, fundamental: 4, line: 2, circle: 2, motion: 12 };

function expectSound({ labels, doubt, structures }, count) {
  expect(labels).toHaveLength(count);
  expect(doubt.filter((value) => value >= 0 && value <= 1)).toHaveLength(count);
  expect(
    structures
      .flatMap(({ parameters, scale }) => [...parameters, scale])
      .filter((value) => !Number.isFinite(value)),
  ).toEqual([]);
  expect(new Set([0, ...labels])).toEqual(new Set([0, ...structures.map((_, i) => i + 1)]));
}

it("does not take the edge of a box of outliers for a line", () => {
  const random = new Random(3);
  const rows = Array.from({ length: 3000 }, () => [0, 1].map(() => random.between(0, 640)));
  expect(fit(rows, { model: "line", seed: 3 }).structures).toEqual([]);
});

describe.each(MODEL_NAMES)("%s", (model) => {
  const rowsOf = (count, coordinate) =>
    Array.from({ length: count }, (_, row) =>
      Array.from({ length: DIMENSIONS[model] }, (_, axis) => coordinate(row, axis)),
    );

  it.each([30, 60, 100, 200, 300, 3000])("finds nothing in %d outliers", (count) => {
    const random = new Random(count);
    const result = fit(
      rowsOf(count, () => random.between(0, 640)),
      { model },
    );
    expectSound(result, count);
    expect(result.structures).toEqual([]);
  });

  it("finds one structure in exact points", () => {
    const result = fit(pointsToRows(oneStructure(model, 0).points), { model });
    expectSound(result, 200);
    expect(result.structures).toMatchObject([{ size: 200 }]);
  });

  it("is not upset by one wild row", () => {
    const rows = pointsToRows(oneStructure(model, 0.5).points);
    const result = fit([rows[0].map((_, axis) => 1e30 * (axis + 1)), ...rows], { model });
    expectSound(result, 201);
    expect(result.labels[0]).toBe(0);
    expect(result.structures[0].size).toBeGreaterThan(190);
  });

  it.each([0, 1, 2, 100])("finds nothing in %d identical rows", (count) => {
    const result = fit(
      rowsOf(count, () => 7),
      { model },
    );
    expectSound(result, count);
    expect(result.structures).toEqual([]);
  });

  it("takes collinear points for a line, and never for a plane, an object or a circle", () => {
    const result = fit(
      rowsOf(100, (row, axis) => 3 * axis + row * (1 + axis)),
      { model },
    );
    expectSound(result, 100);
    // Collinear rows do lie in a subspace of tracks.
    const expected = {
      line: [{ size: 100 }],
      motion: [{ size: 100 }],
    };
    expect(result.structures).toMatchObject(expected[model] ?? []);
  });

  it("is sound on any small set of awkward numbers, whatever the count asked for", () => {
    const coordinate = fc.oneof(
      fc.integer({ min: 0, max: 3 }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
    );
    const row = fc.array(coordinate, {
      minLength: DIMENSIONS[model],
      maxLength: DIMENSIONS[model],
    });
    fc.assert(
      fc.property(
        fc.array(row, { maxLength: 40, size: "max" }),
        fc.option(fc.integer({ min: 1, max: 4 }), { freq: 2 }),
        (rows, count) => {
          expectSound(fit(rows, { model, count }), rows.length);
        },
      ),
      { numRuns: 25 },
    );
  });
});
