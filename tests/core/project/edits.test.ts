import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blankDocument, ORIGINS } from "../../../core/project/document.ts";
import {
  assignLabel,
  freeLabel,
  lockLabels,
  unlockLabels,
} from "../../../core/project/label-edits.ts";
import { addFound, addMatch, deleteMatches, movePoint } from "../../../core/project/match-edits.ts";
import { mergeHarm } from "../../../core/project/merge-harm.ts";
import { modelText } from "../../../core/formats/exported-models.ts";
import { rowsOffPhoto, setPhoto } from "../../../core/project/photo-edits.ts";
import { labelForNewRow, predictPartner } from "../../../core/project/predict.ts";
import { refit } from "../../../core/project/refit.ts";
import { reviewOrder } from "../../../core/project/review-order.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import {
  changeModel,
  deleteStructure,
  labelForGrown,
  mergeStructures,
  restyleStructure,
  splitStructure,
  structuresMeantBy,
} from "../../../core/project/structure-edits.ts";
import { fitModel, residualsTo } from "../../../core/geometry/fit-model.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import { pointOf } from "../../../core/geometry/views.ts";
import { parseProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { pointsFromRows, rowOf, selectRows } from "../../../core/points.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

function scene(model) {
  const { points, labels } = generateMatches({
    model,
    sizes: [60, 40, 30],
    noise: 0.2,
    outlierShare: 0.2,
  });
  return refit({ ...blankDocument(points, model), labels, labelSource: "file" }, labels);
}

const planes = scene("homography");
const rowsOf = (label, document = planes) => rowsLabelled(document.labels, label);
const labelsOf = ({ structures }) => structures.map(({ label }) => label);

describe("labels", () => {
  test("assigning locks the rows, and fits again only the structures that changed", () => {
    const rows = rowsOf(1).slice(0, 5);
    const edited = assignLabel(planes, rows, 0);
    expect(rowsLabelled(Int32Array.from(edited.locked), 1)).toEqual(rows);
    expect(rowsOf(1, edited)).toHaveLength(55);
    expect(edited.structures[0].fitted).not.toEqual(planes.structures[0].fitted);
    expect(edited.structures[1]).toBe(planes.structures[1]);
    expect(assignLabel(edited, rows, 0)).toBe(edited);
    expect(unlockLabels(edited, rows).locked).toEqual(planes.locked);
  });

  test("a structure of too few rows has no model", () => {
    const edited = assignLabel(planes, rowsOf(0).slice(0, 2), 7);
    expect(edited.structures.at(-1)).toEqual({
      id: 4,
      label: 7,
      name: null,
      colour: null,
      fitted: null,
    });
  });
});

describe("structures", () => {
  test("a large one is fitted to a sample, nearly as well as to all its rows", () => {
    const { points, labels } = generateMatches({ model: "homography", sizes: [9000], noise: 0.5 });
    const [{ fitted }] = refit({ ...blankDocument(points, "homography"), labels }, [1]).structures;
    const rows = rowsLabelled(labels, 1);
    const [sampled, whole] = [fitted, fitModel("homography", points, rows)].map(({ parameters }) =>
      Math.hypot(...residualsTo("homography", parameters, selectRows(points, rows))),
    );
    expect(sampled / whole).toBeCloseTo(1, 2);
  });

  test("deleting one renumbers nothing, and frees its label", () => {
    const edited = deleteStructure(planes, 2);
    expect(labelsOf(edited)).toEqual([1, 3]);
    expect([freeLabel(planes), freeLabel(edited)]).toEqual([4, 2]);
  });

  test("deleting one leaves its rows free to be grown into another", () => {
    const rows = rowsOf(1);
    const freed = deleteStructure(assignLabel(planes, rows.slice(10), 4), 4);
    expect(freed.locked).not.toContain(1);
    const grown = growStructure({ ...freed, selection: rows.slice(0, 10) });
    expect(grown.length).toBeGreaterThan(0.8 * rows.length);
  });

  test("a merge harms two planes, and not the halves of one", () => {
    const harmOf = (document, parts) =>
      mergeHarm(document, parts, mergeStructures(document, parts), 1);
    const harm = harmOf(planes, [1, 2]);
    expect(harm.after).toBeGreaterThan(3 * harm.before);
    expect(harmOf(assignLabel(planes, rowsOf(1).slice(0, 8), 4), [1, 4])).toBeNull();
  });

  test("a merge keeps the lower label and a name, and a split takes it apart again", () => {
    const merged = mergeStructures(restyleStructure(planes, 2, { name: "Roof" }), [2, 1]);
    expect(merged.structures).toMatchObject([{ label: 1, name: "Roof" }, { label: 3 }]);
    const own = selectRows(merged.points, rowsOf(1, merged));
    const parts = fitStructures(own, "homography", { ...merged.fitSettings, count: 2 });
    expect(splitStructure(merged, 1, parts).labels).toEqual(planes.labels);
    expect(splitStructure(merged, 1, { ...parts, structures: [] })).toBeNull();
  });

  test("grown rows start a structure unless they take one in", () => {
    expect(labelForGrown(planes, rowsOf(1).slice(0, 40))).toBe(4);
    expect(labelForGrown(planes, Int32Array.of(...rowsOf(2), ...rowsOf(1).slice(0, 3)))).toBe(2);
  });

  test("a selection does not mean a structure that it grazes", () => {
    const rows = Int32Array.of(...rowsOf(2), ...rowsOf(3).slice(0, 9), rowsOf(1)[0]);
    expect(structuresMeantBy(planes, rows)).toEqual([2, 3]);
  });

  test("another model keeps the labels", () => {
    const changed = changeModel(planes, "fundamental");
    expect(changed.labels).toBe(planes.labels);
    expect(changed.structures[0].fitted.degeneracy).toBe("one-homography");
  });
});

describe("matches", () => {
  test.each([
    ["homography", 0, 1.5],
    ["homography", 1, 1.5],
    ["fundamental", 0, 15],
    ["fundamental", 1, 15],
  ])("%s predicts the partner of a point in view %i", (model, view, tolerance) => {
    const whole = scene(model);
    const [row] = rowsOf(2, whole);
    const rest = deleteMatches(whole, Int32Array.of(row));
    const { label, point } = predictPartner(
      rest,
      view,
      pointOf(whole.points, row, view),
      () => true,
    );
    const [x, y] = pointOf(whole.points, row, 1 - view);
    expect(Math.hypot(point[0] - x, point[1] - y)).toBeLessThan(tolerance);
    expect(labelForNewRow(rest, [...rowOf(whole.points, row)], label)).toBe(2);
  });

  test("a new row that fits nothing is an outlier", () => {
    expect(labelForNewRow(planes, [...rowOf(planes.points, rowsOf(0)[0])], 1)).toBe(0);
  });

  test("found matches join their structure unlocked, with no reference and no score of a file's", () => {
    const scored = { ...planes, reference: planes.labels, scores: planes.doubt };
    const points = selectRows(planes.points, [rowsOf(3)[0]]);
    const more = { points, labels: Int32Array.of(3), scores: Float64Array.of(0.9) };
    const found = addFound(scored, more);
    const last = ["labels", "locked", "reference", "scores", "origins"].map((it) =>
      found[it].at(-1),
    );
    expect(last).toEqual([3, 0, -1, NaN, ORIGINS.guided]);
    expect(addFound({ ...scored, matchSettings: DEFAULT_MATCH_SETTINGS }, more).scores.at(-1)).toBe(
      0.9,
    );
  });

  test("rows that lie off an attached photo are told", () => {
    const points = pointsFromRows(
      [
        [5, 5, 5, 5],
        [5, 5, 150, 5],
      ],
      4,
    );
    const photo = { name: "b.png", path: null, sha256: "", width: 100, height: 100 };
    expect([...rowsOffPhoto(setPhoto(blankDocument(points, "homography"), 1, photo), 1)]).toEqual([
      1,
    ]);
  });
});

test("any run of edits leaves a document that saves and opens unchanged", () => {
  const row = (document, pick) => pick % document.points.count;
  const edits = [
    (document, a, b) => assignLabel(document, Int32Array.of(row(document, a)), b % 6),
    (document, a) => deleteMatches(document, Int32Array.of(row(document, a))),
    (document, a) => deleteStructure(document, 1 + (a % 5)),
    (document, a, b) => mergeStructures(document, [1 + (a % 5), 1 + (b % 5)]),
    (document, a, b) => addMatch(document, [a, b, b, a], a % 6),
    (document, a, b) => movePoint(document, row(document, a), b % 2, [a, b]),
    (document, a) => lockLabels(document, Int32Array.of(row(document, a))),
  ];
  const step = fc.tuple(fc.constantFrom(...edits), fc.nat(500), fc.nat(500));
  const start = { ...planes, offPlane: Uint8Array.from(planes.labels, (label) => +!label) };
  const before = structuredClone(start);
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const edited = steps.reduce((document, [edit, a, b]) => edit(document, a, b), start);
      expect(labelsOf(edited)).toEqual([...new Set(edited.labels)].filter(Boolean).sort());
      expect(parseProject({ name: "a.pairfit", bytes: serialiseProject(edited) })).toEqual(edited);
    }),
  );
  expect(start).toEqual(before);
});

test("the review starts with doubt, then with labels that strain, and leaves out locked rows", () => {
  const [doubtful, accepted] = rowsOf(1);
  const [stray] = rowsOf(0);
  const document = assignLabel(
    { ...planes, labels: planes.labels.with(stray, 2) },
    Int32Array.of(accepted),
    1,
  );
  const order = reviewOrder({ ...document, doubt: document.doubt.with(doubtful, 0.4) });
  expect([...order.slice(0, 2)]).toEqual([doubtful, stray]);
  expect(order).not.toContain(accepted);
});

test("a model is written for NumPy, MATLAB and JSON", () => {
  const h = [1, 0, 2.5, 0, 1, -3, 1e-7, 0, 1];
  expect(modelText("homography", h, "NumPy")).toBe(
    "H = np.array([[1, 0, 2.5], [0, 1, -3], [1e-7, 0, 1]])",
  );
  expect(modelText("fundamental", h, "MATLAB")).toMatch("F = [1 0 2.5; 0 1 -3; 1e-7 0 1];");
  expect(JSON.parse(modelText("circle", [1, 2, 3], "JSON"))).toEqual([1, 2, 3]);
});
