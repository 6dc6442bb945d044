import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { blankDocument, ORIGINS, type PairDocument } from "../../../core/project/document.ts";
import type {
  ExportPhoto,
  ExportRequest,
  NamedBytes,
  ReadNeeds,
  ReadOptions,
} from "../../../core/formats/format.ts";
import { formatFor, readPair } from "../../../core/formats/formats.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import { InputError } from "../../../core/input-error.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { GRAPHICS } from "../../../host/storage/render-export.ts";

const twelve = <Value>(value: (i: number) => Value) =>
  Array.from({ length: 12 }, (_, i) => value(i));

/** What each file in `tests/fixtures/formats` holds. */
export const SAMPLE = {
  rows: twelve((i) => [10 + 8 * i, 40 + 4 * ((i * i) % 7), 15 + 8 * i, 50 + 2 * (i % 5)]),
  labels: twelve((i) => i % 3),
};

export const fixture = (name: string, folder = "formats"): NamedBytes => ({
  name,
  bytes: readFileSync(join(import.meta.dirname, "../../fixtures", folder, name)),
});

export const textFile = (text: string, name = "table.csv"): NamedBytes => ({
  name,
  bytes: Buffer.from(text),
});

export const textOf = ({ bytes }: NamedBytes) => new TextDecoder().decode(bytes);

export async function open(file: NamedBytes, options: ReadOptions = {}, needs: ReadNeeds = {}) {
  const reading = await readPair(file, options, needs);
  if (reading.kind !== "pair") throw new Error(`${file.name} holds several pairs`);
  return reading;
}

/** The message with which a file is refused. */
export async function refusal(file: NamedBytes, options: ReadOptions = {}) {
  const error = await readPair(file, options).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(file.name);
  return error.message as string;
}

export function write(
  name: string,
  document: PairDocument,
  { to, ...more }: { to?: string } & Partial<ExportRequest> = {},
) {
  return formatFor(name, to).write({
    name,
    document,
    photos: [null, null],
    graphics: GRAPHICS,
    ...more,
  });
}

/** A colour ramp that is different along each axis. */
export function photo(
  path: string,
  { width = 64, height = 48, orientation = 1 } = {},
): ExportPhoto {
  const pixels = new Uint8Array(width * height * 3).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    return [(255 * x) / width, (255 * y) / height, 90][at % 3];
  });
  return {
    path,
    width,
    height,
    orientation,
    decode: async () => ({ width, height, channels: 3, pixels }),
  };
}

export const HOMOGRAPHIES = [
  [1.02, 0.05, 3, -0.03, 0.98, 1.5, 2e-4, -1e-4, 1],
  [0.9, -0.1, 6, 0.08, 0.95, -2, -3e-4, 2e-4, 1],
];

/** Two exact planes of 20 matches and 5 outliers in 64 × 48 photos, with every field in use. */
export function curatedDocument(): PairDocument {
  const random = new Random(1);
  const anywhere = () => [random.between(4, 54), random.between(4, 40)] as const;
  const labels = Int32Array.from({ length: 45 }, (_, row) =>
    row % 9 === 8 ? 0 : [1, 4][(row % 9) % 2],
  );
  const rows = Array.from(labels, (label) => {
    const from = anywhere();
    return [
      ...from,
      ...(label === 0 ? anywhere() : transfer(HOMOGRAPHIES[label === 1 ? 0 : 1], ...from)),
    ];
  });
  const fitted = (plane: number) => ({
    parameters: HOMOGRAPHIES[plane],
    scale: 0.25,
    degeneracy: null,
  });
  const reference = (name: string) => ({
    name,
    path: `photos/${name}`,
    sha256: "ab".repeat(32),
    width: 64,
    height: 48,
  });
  return {
    ...blankDocument(pointsFromRows(rows, 4), "homography"),
    origins: Uint8Array.from(labels, (_, row) => (row === 3 ? ORIGINS.byHand : ORIGINS.detected)),
    photos: [reference("façade.jpg"), reference("建物.jpg")],
    scores: Float64Array.from(labels, (_, row) => (row === 3 ? NaN : row / 50)),
    labels,
    locked: Uint8Array.from(labels, (_, row) => Number(row < 4)),
    doubt: Float64Array.from(labels, (_, row) => row / 64),
    reference: labels.map((label, row) => (row === 44 ? -1 : Math.min(label, 2))),
    structures: [
      { id: 1, label: 1, name: '=Façade <b>"north", 建物', colour: "#12ab9f", fitted: fitted(0) },
      { id: 4, label: 4, name: null, colour: null, fitted: fitted(1) },
    ],
    nextStructureId: 5,
    labelSource: "fit",
    fitSettings: {
      method: "hf",
      seed: 2 ** 32 - 1,
      count: null,
      detail: 0.25,
      hypotheses: null,
      ikoseRank: null,
      maxStructures: 10,
    },
    matchSettings: {
      detector: "sift",
      rootSift: false,
      ratio: 0.8,
      mutual: true,
      maxFeatures: 12_000,
      maxMegapixels: 3.2,
    },
    status: "reviewed",
    note: "Two lines,\nand an emoji: 🏛",
  };
}

export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-9,
) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(actual, (value, at) => Math.abs(value - expected[at]));
  expect(Math.max(0, ...errors)).toBeLessThanOrEqual(tolerance);
}
