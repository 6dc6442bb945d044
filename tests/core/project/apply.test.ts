import { describe, expect, test } from "vitest";
import { applyFit, locksOf } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { blankDocument, ORIGINS } from "../../../core/project/document.ts";
import { defaultColour, shapeOf } from "../../../core/project/palette.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";

const rows = [0, 1, 2, 3, 4].map((i) => [10 * i, 0, 10 * i + 5, 0]);

const labelled = {
  ...blankDocument(pointsFromRows(rows, 4), "homography"),
  labels: Int32Array.of(1, 1, 2, 2, 0),
  structures: [
    { id: 1, label: 1, name: "Wall", colour: null, fitted: null },
    { id: 2, label: 2, name: null, colour: "#123456", fitted: null },
  ],
  nextStructureId: 3,
  labelSource: "file",
};

const fitOf = (...labels) => ({
  model: "homography",
  labels: Int32Array.from(labels),
  doubt: new Float64Array(labels.length).fill(0.25),
  structures: [1, 2].map((label) => ({
    label,
    size: 2,
    parameters: [label],
    scale: 1,
    degeneracy: null,
  })),
  settings: DEFAULT_FIT_SETTINGS,
});

describe("applying a fit", () => {
  test("a file's labels become the reference, and stay it through later fits", () => {
    const once = applyFit(labelled, fitOf(2, 2, 1, 1, 1));
    const twice = applyFit(once, fitOf(1, 1, 1, 1, 1));
    expect([...twice.reference]).toEqual([1, 1, 2, 2, 0]);
    expect(twice.structures.map(({ label }) => label)).toEqual([1]);
    expect(twice.status).toBe("fitted");
  });

  test("a first fit numbers by size, and names and colours follow", () => {
    const { structures } = applyFit(labelled, fitOf(2, 2, 1, 1, 1));
    expect(structures).toMatchObject([
      { label: 1, name: null, colour: "#123456", fitted: { parameters: [1] } },
      { label: 2, name: "Wall", colour: null, fitted: { parameters: [2] } },
    ]);
  });

  test("locked labels stay, without doubt, and keep their structure's name", () => {
    const document = { ...labelled, locked: Uint8Array.of(1, 0, 0, 0, 1) };
    expect(locksOf(document)).toEqual({ labels: document.labels, locked: document.locked });
    const fitted = applyFit(document, fitOf(2, 2, 2, 2, 2));
    expect([...fitted.labels]).toEqual([1, 2, 2, 2, 0]);
    expect([...fitted.doubt]).toEqual([0, 0.25, 0.25, 0.25, 0]);
    expect(fitted.structures[0].name).toBe("Wall");
  });
});

describe("matching again", () => {
  const found = [
    [0.3, 0, 5, 0.3],
    [0, 0, 50, 50],
  ];
  const matches = { points: pointsFromRows(found, 4), scores: Float64Array.of(0.5, 0.6) };

  test("keeps locked, guided and hand-added matches, and does not repeat them", () => {
    const { imported, detected, guided, byHand } = ORIGINS;
    const document = {
      ...labelled,
      locked: Uint8Array.of(1, 0, 0, 0, 0),
      scores: Float64Array.of(0.1, 0.2, NaN, NaN, NaN),
      origins: Uint8Array.of(detected, detected, imported, guided, byHand),
    };
    const matched = applyMatches(document, matches, {
      name: "detected",
      options: { matchSettings: DEFAULT_MATCH_SETTINGS },
    });
    expect(pointsToRows(matched.points)).toEqual([rows[0], rows[3], rows[4], found[1]]);
    expect([...matched.ids]).toEqual([0, 3, 4, 5]);
    expect([...matched.labels]).toEqual([1, 2, 0, 0]);
    expect([...matched.locked]).toEqual([1, 0, 0, 0]);
    expect([...matched.scores]).toEqual([0.1, NaN, NaN, 0.6]);
    expect(matched.structures.map(({ name }) => name)).toEqual(["Wall", null]);
  });

  test("drops a reference that has no row left", () => {
    const document = { ...labelled, reference: labelled.labels };
    const matched = applyMatches(document, matches, {
      name: "detected",
      options: { matchSettings: DEFAULT_MATCH_SETTINGS },
    });
    expect(pointsToRows(matched.points)).toEqual(found);
    expect(matched.reference).toBeNull();
  });
});

test("no two of the first 66 labels look alike, and none looks like an outlier", () => {
  const looks = Array.from({ length: 67 }, (_, label) => defaultColour(label) + shapeOf(label));
  expect(new Set(looks).size).toBe(67);
});
