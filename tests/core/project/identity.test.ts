import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { blankDocument, ORIGINS } from "../../../core/project/document.ts";
import { FRESH_HISTORY, withoutHistory } from "../../../core/project/history.ts";
import { assignLabel, lockLabels } from "../../../core/project/label-edits.ts";
import { addFound, deleteMatches, movePoint } from "../../../core/project/match-edits.ts";
import { addStroke } from "../../../core/project/paint-edits.ts";
import { refit } from "../../../core/project/refit.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import {
  forgetStructure,
  mergeStructures,
  restoreStructure,
  restyleStructure,
} from "../../../core/project/structure-edits.ts";

/** Thirty matches, 30 px apart: a street of 16, a wall of 8 and a car of 6, each with its shift. */
const TRUTH = Array.from({ length: 30 }, (_, row) => (row < 16 ? 1 : row < 24 ? 2 : 3));
const ROWS = TRUTH.map((label, row) => {
  const [x, y] = [30 * (row % 4), 30 * Math.floor(row / 4)];
  return [x, y, x + 50 * label + Math.sin(row) / 10, y + Math.cos(7 * row) / 10];
});

const fit = (document, labels, model = "homography") =>
  applyFit(document, {
    model,
    labels: Int32Array.from(labels),
    doubt: new Float64Array(labels.length),
    structures: [],
    settings: DEFAULT_FIT_SETTINGS,
  });
const matchesOf = (rows) => ({
  points: pointsFromRows(rows, 4),
  scores: new Float64Array(rows.length),
});
const rematch = (document, rows) =>
  applyMatches(document, matchesOf(rows), {
    name: "detected",
    options: { matchSettings: DEFAULT_MATCH_SETTINGS },
  });
const relabelled = (numbers) => TRUTH.map((label) => numbers[label - 1]);
const cast = ({ structures }) => structures.map(({ id, label, name }) => [id, label, name]);
const stroke = (label) => ({ view: 0, label, radius: 3, path: [label, 0] });

const first = refit(
  fit(rematch(blankDocument(pointsFromRows([], 4), "homography"), ROWS), TRUTH),
  [1, 2, 3],
);
const named = [stroke(0), stroke(3), stroke(2)].reduce(
  addStroke,
  restyleStructure(restyleStructure(first, 2, { name: "Wall" }), 3, {
    name: "Car",
    colour: "#123456",
  }),
);
const CAST = [
  [1, 1, null],
  [2, 2, "Wall"],
  [3, 3, "Car"],
];

describe("through a fit", () => {
  test("structures keep their ids, names and labels, however the fit numbers them", () => {
    const again = fit(named, relabelled([3, 1, 2]));
    expect(cast(again)).toEqual(CAST);
    expect([...again.labels]).toEqual(TRUTH);
    expect(again.maskStrokes).toEqual(named.maskStrokes);
  });

  test("a name returns although the scene that absorbed it shares more rows with what is found", () => {
    const absorbed = fit(named, relabelled([1, 1, 1]), "fundamental");
    // The wall now takes one row of the street, so the whole scene overlaps it most.
    const again = fit(absorbed, relabelled([0, 1, 2]).with(0, 1));
    expect(again.structures.map(({ name }) => name)).toEqual(["Wall", "Car"]);
  });

  test("a new structure gets a new id and the lowest free label", () => {
    const again = fit(
      named,
      TRUTH.map((label, row) => (row < 6 ? 3 : [1, 2, 4][label - 1])),
    );
    expect(cast(again)).toEqual([...CAST, [4, 4, null]]);
  });

  test("a car's name does not go to the whole scene, and returns with the car after any edit", () => {
    const whole = fit(named, relabelled([1, 1, 1]), "fundamental");
    expect(cast(whole)).toEqual([[4, 1, null]]);
    expect(whole.absentStructures.map(({ name }) => name)).toEqual(["Wall", "Car"]);
    expect(whole.maskStrokes).toEqual([stroke(0)]);

    const edited = lockLabels(deleteMatches(whole, Int32Array.of(29)), Int32Array.of(0));
    const back = fit(edited, relabelled([1, 3, 2]).slice(0, 29));
    expect(cast(back)).toEqual([[5, 1, null], ...CAST.slice(1)]);
    expect(back).toMatchObject({ absentStructures: [], maskStrokes: named.maskStrokes });
    expect(back.structures[2].colour).toBe("#123456");
  });

  test.each([[[]], [[0, 1]]])(
    "nor does that of a street that is most of it (locked: %j)",
    (rows) => {
      const street = lockLabels(
        restyleStructure(first, 1, { name: "Street" }),
        Int32Array.from(rows),
      );
      let whole = street;
      for (let round = 0; round < 2; round++) {
        whole = fit(whole, relabelled([1, 1, 1]), "fundamental");
        expect(cast(whole)).toEqual([[4, 1, null]]);
      }
      expect(whole.locked).toEqual(street.locked);
      expect(cast(fit(whole, TRUTH))[0]).toEqual([1, 1, "Street"]);
      expect(cast(fit(street, TRUTH, "fundamental"))).toEqual(cast(street));
    },
  );

  test("a name does not go to a small part of its structure", () => {
    const parts = TRUTH.map((label, row) => (label === 2 ? 4 + (row % 3) : label));
    expect(fit(named, parts).structures.map(({ name }) => name)).not.toContain("Wall");
    expect(cast(fit(fit(named, parts), TRUTH))).toEqual(CAST);
  });

  test("an absent structure can be restored or forgotten, and returns beside a namesake", () => {
    const whole = fit(named, relabelled([1, 1, 1]));
    const [wall, car] = whole.absentStructures;
    const restored = forgetStructure(restoreStructure(whole, car), wall);
    expect(cast(restored)).toEqual([CAST[0], CAST[2]]);
    expect(rowsLabelled(restored.labels, 3)).toEqual(rowsLabelled(named.labels, 3));
    expect(restored).toMatchObject({ absentStructures: [], maskStrokes: [stroke(0), stroke(3)] });

    const plain = fit(restyleStructure(first, 2, { name: "Wall" }), relabelled([1, 1, 2]));
    const again = fit(restyleStructure(plain, 1, { name: "Wall" }), TRUTH);
    expect(again.structures.map(({ name }) => name)).toEqual(["Wall", "Wall", null]);
  });

  test("no name or stroke is ever lost or doubled, and no id or label is used twice", () => {
    const labelling = fc.array(fc.nat(4), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(labelling, { maxLength: 6 }), (fits) => {
        const last = fits.reduce(
          (document, labels) =>
            fit(
              document,
              TRUTH.map((_, row) => labels[Math.floor(row / 6)]),
            ),
          named,
        );
        const all = [...last.structures, ...last.absentStructures];
        const names = all.flatMap(({ id, name }) => (name ? `${id} ${name}` : []));
        expect(names.sort()).toEqual(["2 Wall", "3 Car"]);
        expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
        expect(last.structures.map(({ label }) => label)).toEqual(
          [...new Set(last.labels)].filter(Boolean).sort(),
        );
        const waiting = last.absentStructures.flatMap(({ strokes }) => strokes);
        expect(last.maskStrokes.length + waiting.length).toBe(3);
      }),
    );
  });
});

describe("through a new matching", () => {
  test("structures are known again among far more matches, elsewhere on them", () => {
    const dense = [10, 13, 16].flatMap((by) => ROWS.map((row) => row.map((value) => value + by)));
    const labels = [1, 2, 3].flatMap(() => relabelled([2, 3, 1]));
    expect(cast(fit(rematch(named, dense), labels))).toEqual(CAST);
  });

  test("absent structures are too", () => {
    const whole = fit(named, relabelled([1, 1, 1]));
    const moved = ROWS.toReversed().map((row) => row.map((value) => value + 2));
    expect(cast(fit(rematch(whole, moved), relabelled([3, 2, 1]).reverse()))).toEqual(CAST);
  });

  test("one that has no match left stays if it is painted, and else becomes absent", () => {
    expect(cast(rematch(named, ROWS.slice(0, 24)))).toEqual(CAST);
    const { absentStructures } = rematch({ ...named, maskStrokes: [] }, ROWS.slice(0, 24));
    expect(absentStructures).toMatchObject([{ name: "Car", rows: [] }]);
  });

  test("deleted and moved matches do not come back, and those of Find more stay", () => {
    const more = { ...matchesOf([[5, 5, 55, 5], ROWS[0]]), labels: Int32Array.of(1, 1) };
    const moved = movePoint(deleteMatches(named, Int32Array.of(0)), 0, 1, [90, 9]);
    const edited = addFound(movePoint(moved, 0, 1, [91, 9]), more);
    const again = rematch(edited, ROWS);
    expect(pointsToRows(again.points)).toEqual([[30, 0, 91, 9], [5, 5, 55, 5], ...ROWS.slice(2)]);
    expect([...again.origins.slice(0, 2)]).toEqual([ORIGINS.byHand, ORIGINS.guided]);
    expect(again.deletedMatches).toEqual([...ROWS[0], ...ROWS[1]]);
    const exported = withoutHistory({ document: again, history: FRESH_HISTORY });
    expect(exported.document.deletedMatches).toEqual([]);
  });
});

describe("through an edit", () => {
  test("a merge keeps the name, the colour and the id that goes with them", () => {
    expect(mergeStructures(named, [1, 3]).structures[0]).toMatchObject({
      id: 3,
      label: 1,
      name: "Car",
      colour: "#123456",
    });
    const { name, colour } = mergeStructures(named, [2, 3]).structures[1];
    expect([name, colour]).toEqual(["Wall", "#123456"]);
  });

  test("a structure that gets another label stays itself, but one that is absorbed does not", () => {
    const car = rowsLabelled(named.labels, 3);
    expect(cast(assignLabel(named, car, 7))).toEqual([CAST[0], CAST[1], [3, 7, "Car"]]);
    expect(cast(assignLabel(named, car, 1))).toEqual([CAST[0], CAST[1]]);
  });

  test("a label that is used again is another structure", () => {
    const gone = deleteMatches({ ...named, maskStrokes: [] }, rowsLabelled(named.labels, 3));
    expect(cast(assignLabel(gone, Int32Array.of(0), 3)).at(-1)).toEqual([4, 3, null]);
  });
});
