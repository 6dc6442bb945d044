import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blankDocument, type PairDocument } from "../../../core/project/document.ts";
import { structuresOf } from "../../../core/formats/labels.ts";
import { modelsFor } from "../../../core/geometry/model-name.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { curatedDocument, expectClose, HOMOGRAPHIES, open, write } from "./samples.ts";

/** Adding 0 turns −0, which text does not keep, into 0. */
const coordinate = fc
  .oneof(fc.integer({ min: -5, max: 5 }), fc.double({ min: -1e5, max: 1e5, noNaN: true }))
  .map((value) => value + 0);

/** A table's cells are trimmed. */
const name = fc
  .oneof(
    fc.string({ unit: "grapheme" }),
    fc.string({ unit: fc.constantFrom(..."=+-@'\",;\t\n #1") }),
  )
  .map((text) => text.trim() || null);

const documents = (dimensions: number[]) =>
  fc.constantFrom(...dimensions).chain((dimension) => {
    const point = fc.array(coordinate, { minLength: dimension, maxLength: dimension });
    const row = fc.tuple(point, fc.nat(3), fc.oneof(coordinate, fc.constant(NaN)));
    return fc
      .tuple(
        fc.array(row, { minLength: 1, maxLength: 12 }),
        fc.constantFrom(...modelsFor(dimension)),
        name,
      )
      .map(([distinct, model, name]): PairDocument => {
        const rows = [...distinct, distinct[0]];
        const labels = Int32Array.from(rows, ([, label]) => label);
        return {
          ...blankDocument(
            pointsFromRows(
              rows.map(([point]) => point),
              dimension,
            ),
            model,
          ),
          labels,
          labelSource: "file",
          scores: Float64Array.from(rows, ([, , score]) => score),
          structures: structuresOf(labels, [{ label: 1, name }], () => null),
          nextStructureId: Math.max(0, ...labels) + 1,
        };
      });
  });

const readBack = async (name: string, document: PairDocument) => {
  const reading = await open((await write(name, document)).files[0], {}, { models: false });
  expect(reading.warnings).toEqual([]);
  return reading.document;
};

describe("rows keep their order, repeats and precision", () => {
  it.each(["x.pairfit", "x.npz", "x.csv", "x.tsv"])("exactly, in %s", (name) =>
    fc.assert(
      fc.asyncProperty(documents([2, 4, 6]), async (document) => {
        const model = name.endsWith("sv")
          ? modelsFor(document.points.dimension)[0]
          : document.model;
        expect(await readBack(name, document)).toEqual({ ...document, model });
      }),
    ),
  );

  it.each([
    ["x.mat", [2, 4, 6]],
    ["x.txt", [4]],
  ])("to the rounding of a moved origin, in %s", (name, dimensions) =>
    fc.assert(
      fc.asyncProperty(documents(dimensions), async (document) => {
        const read = await readBack(name, document);
        expectClose(read.points.coordinates, document.points.coordinates, 2e-11);
        expect(read.labels).toEqual(document.labels);
        // Once in the format's own origin, a second trip changes nothing.
        expect((await readBack(name, read)).points).toEqual(read.points);
      }),
    ),
  );
});

it.each(["x.mat", "x.npz"])("%s holds the whole curation", async (name) => {
  const document = curatedDocument();
  const read = (await open((await write(name, document)).files[0])).document;
  const withoutGeometry = (each: PairDocument) => ({
    ...each,
    photos: null,
    points: null,
    structures: each.structures.map((structure) => ({ ...structure, fitted: null })),
  });
  expect(withoutGeometry(read)).toEqual(withoutGeometry(document));
  expectClose(read.structures[1].fitted!.parameters, HOMOGRAPHIES[1], 1e-6);
});
