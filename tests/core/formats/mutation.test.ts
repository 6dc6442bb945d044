import fc from "fast-check";
import { expect, it } from "vitest";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { readPair } from "../../../core/formats/formats.ts";
import { modelsFor } from "../../../core/geometry/model-name.ts";
import { InputError } from "../../../core/input-error.ts";
import { curatedDocument, fixture, write } from "./samples.ts";

const RUNS = 100;
const SLIPS = 10;

const FIXTURES = [
  "v4.mat",
  "v5.mat",
  "v7.mat",
  "structs.mat",
  "cells.mat",
  "surf-points.mat",
  "tracks_truth.mat",
  "superglue.npz",
  "lightglue.npz",
  "matches.npy",
  "colmap.db",
];
const EXPORTS = ["x.csv", "x.txt", "x.pto", "x.yml", "x.pairfit", "x.mat", "x.npz"];

/** Overwrites, inserts or removes a few bytes, or cuts the file off. */
function mutations({ name, bytes }: NamedBytes) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255, ...Buffer.from('",;.-e9 \n')));
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const splice = fc.tuple(
    place,
    fc.array(byte, { maxLength: 4 }),
    fc.constantFrom("overwrite", "overwrite", "overwrite", "replace one", "cut"),
  );
  return fc.array(splice, { minLength: 1, maxLength: 3 }).map((splices) => {
    const mutated = [...bytes];
    for (const [at, added, how] of splices) {
      mutated.splice(
        at,
        how === "overwrite" ? added.length : how === "cut" ? Infinity : 1,
        ...added,
      );
    }
    return { name, bytes: Uint8Array.from(mutated) };
  });
}

/** Changes one digit. A strict format, such as JSON, survives hardly any other mutation. */
function slips({ name, bytes }: NamedBytes) {
  const digits = Buffer.from("0123456789");
  const places = [...bytes.keys()].filter((at) => digits.includes(bytes[at]));
  return fc
    .tuple(fc.noBias(fc.nat(places.length - 1)), fc.constantFrom(...digits))
    .map(([at, digit]) => ({ name, bytes: Uint8Array.from(bytes).with(places[at], digit) }));
}

/** True if it opens. */
async function expectSoundOrRefused(file: NamedBytes, log?: NamedBytes) {
  const needs = { readBeside: async () => log?.bytes ?? null };
  const reading = await readPair(file, {}, needs).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toContain(file.name);
  });
  if (reading?.kind !== "pair") return reading !== undefined;
  const { model, points, labels, locked, doubt, scores } = reading.document;
  expect(modelsFor(points.dimension)).toContain(model);
  expect(points.coordinates.every(Number.isFinite) && labels.every((label) => label >= 0)).toBe(
    true,
  );
  for (const column of [labels, locked, doubt, scores ?? labels])
    expect(column).toHaveLength(points.count);
  return true;
}

/** A reader that refused everything would otherwise pass. */
async function expectSomeOpen(file: NamedBytes, opens: typeof expectSoundOrRefused, runs: number) {
  expect(await opens(file)).toBe(true);
  let opened = 0;
  const check = async (mutant: NamedBytes) => {
    if ((await opens(mutant)) && Buffer.compare(mutant.bytes, file.bytes) !== 0) opened++;
  };
  await fc.assert(fc.asyncProperty(mutations(file), check), { numRuns: runs });
  if (EXPORTS.includes(file.name))
    await fc.assert(fc.asyncProperty(slips(file), check), { numRuns: SLIPS });
  expect(opened).toBeGreaterThan(0);
}

it.each([...FIXTURES, ...EXPORTS])(
  "a mutated %s opens soundly or is refused by name",
  async (name) => {
    const file = FIXTURES.includes(name)
      ? fixture(name)
      : (await write(name, curatedDocument())).files[0];
    await expectSomeOpen(file, expectSoundOrRefused, RUNS);
  },
);

it("a mutated write-ahead log does no harm", () =>
  expectSomeOpen(
    fixture("colmap.db-wal"),
    (log) => expectSoundOrRefused(fixture("colmap.db"), log),
    RUNS / 2,
  ));
