/** Corrections by pointer and key, on the page's state with a real host. */
import { beforeEach, describe, expect, test } from "vitest";
import { pointOf } from "../../core/geometry/views.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { rowOf } from "../../core/points.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { NO_REFERENCE, requestModel } from "../../core/project/document.ts";
import { assignLabel, confirmLabels, unlockLabels } from "../../core/project/label-edits.ts";
import { addMatch, movePoint } from "../../core/project/match-edits.ts";
import { predictPartner } from "../../core/project/predict.ts";
import { setReference } from "../../core/project/reference-edits.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { mergeStructures } from "../../core/project/structure-edits.ts";
import { notices } from "../../renderer/state/notices.svelte.ts";
import { task } from "../../renderer/state/task.svelte.ts";
import { COMPARE_WITH, errorHeadline, referenceName } from "../../renderer/wording.ts";
import { loneRows, middleRows } from "../browser/support/places.ts";
import { PLANES, relabelled } from "../browser/support/scenes.ts";
import { openPage } from "./page.ts";

// These need the page's globals, which `page.ts` sets.
const { assign, deleteSelected, nudge } = await import("../../renderer/operations/labelling.ts");
const reviewing = await import("../../renderer/operations/reviewing.ts");
const { choices } = await import("../../renderer/state/choices.ts");
const { preferences } = await import("../../renderer/state/preferences.svelte.ts");

const texts = () => notices.shown.map(({ text }) => text);

beforeEach(() => notices.clear());

test("the audit's findings follow a merge and its undoing, but are not made again for a note", async () => {
  const [row] = middleRows(PLANES, 3, 1);
  const { pair } = await openPage(relabelled(PLANES, (label, at) => (at === row ? 0 : label)));
  const suggested = () => pair.review.findings!.map((finding) => finding.suggested);
  reviewing.audit(pair);
  expect(suggested()).toEqual([3]);

  pair.edit({ description: "Merge" }, mergeStructures(pair.document, [2, 3]));
  expect(suggested()).not.toContain(3);
  pair.undo();
  expect(suggested()).toEqual([3]);

  const { findings } = pair.review;
  reviewing.writeNote(pair, "seen", null);
  expect(pair.review.findings).toBe(findings);
  reviewing.settleFinding(pair, findings![0], 3);
  expect(suggested()).toEqual([]);
  await pair.autosave.isSafe();
});

describe("identical rows", () => {
  const [row] = loneRows(PLANES, 1);
  const both = [row, PLANES.points.count];
  const withRepeat = (label: number) =>
    unlockLabels(addMatch(PLANES, [...rowOf(PLANES.points, row)], label), Int32Array.from(both));
  const labelsOf = ({ document }) => both.map((at) => document.labels[at]);

  test("take the digit that is pressed over them", async () => {
    const { pair } = await openPage(withRepeat(1));
    pair.pointing.row = row;
    assign(pair, 2);
    expect(labelsOf(pair)).toEqual([2, 2]);
    await pair.autosave.isSafe();
  });

  test("come once in a queue, and are accepted, relabelled, moved and deleted as one", async () => {
    const { pair } = await openPage(withRepeat(0));
    const queue = {
      title: "Some",
      rowsOf: () => Int32Array.of(both[1], loneRows(PLANES, 2)[0], row),
    };
    pair.review.start(queue);
    expect([pair.review.rows.length, pair.review.row]).toEqual([2, row]);
    reviewing.acceptLabel(pair);
    expect(labelsOf(pair)).toEqual([1, 1]);
    pair.undo();
    assign(pair, 3);
    expect([...labelsOf(pair), pair.review.position]).toEqual([3, 3, 1]);

    pair.undo();
    nudge(pair, 1, 0);
    const [moved, repeat] = both.map((at) => rowOf(pair.document.points, at));
    expect(moved).not.toEqual(rowOf(PLANES.points, row));
    expect(repeat).toEqual(moved);
    deleteSelected(pair);
    expect(pair.document.points.count).toBe(PLANES.points.count - 1);
    await pair.autosave.isSafe();
  });
});

describe("a match stays on its photos", () => {
  const photo = (width: number) => ({ name: "a.png", path: null, sha256: "", width, height: 2000 });
  const withWidths = (...widths: number[]) => ({ ...PLANES, photos: widths.map(photo) });
  const [row] = middleRows(PLANES, 1, 1);
  const [first, second] = [0, 1].map((view) => pointOf(PLANES.points, row, view));

  test("when it is added", () => {
    const document = withWidths(900, 800);
    expect(addMatch(document, [899.5, -0.5, 0, 0], 0).points.count).toBe(PLANES.points.count + 1);
    expect(() => addMatch(document, [-1, 5, 5, 5], 0)).toThrow("outside the photo");
    expect(() => addMatch(document, [5, 5, 850, 5], 0)).toThrow("outside the photo");
  });

  test("when it is predicted", () => {
    const predicted = (width: number) =>
      predictPartner(withWidths(900, width), 0, first, () => true);
    expect(predicted(Math.ceil(second[0]) + 5)).not.toBeNull();
    expect(predicted(Math.floor(second[0]) - 5)).toBeNull();
  });

  test("when it is moved, though one that lies outside is not pulled in", () => {
    const placeAfter = (document, to) => pointOf(movePoint(document, row, 0, to).points, row, 0);
    expect(placeAfter(withWidths(900, 900), [5000, -40])).toEqual([899.5, -0.5]);
    const narrow = withWidths(1, 900);
    expect(placeAfter(narrow, [first[0] - 1, 7])).toEqual([first[0] - 1, 7]);
    expect(movePoint(narrow, row, 0, [first[0] + 1, first[1]])).toBe(narrow);
  });
});

test("new pairs get the model and the matcher's settings of the steps that are not undone", async () => {
  const { page, pair } = await openPage();
  const matchSettings = { ...DEFAULT_MATCH_SETTINGS, ratio: 0.6 };
  const chosen = () => [preferences.lookFor, choices.matchSettings.ratio];
  const atFirst = chosen();
  expect(atFirst).toEqual(["auto", DEFAULT_MATCH_SETTINGS.ratio]);

  pair.edit({ description: "Objects" }, requestModel(pair.document, "fundamental"));
  pair.edit({ description: "Match again" }, { ...pair.document, matchSettings });
  pair.edit({ description: "Planes" }, requestModel(pair.document, "homography"));
  expect(chosen()).toEqual(["homography", 0.6]);
  pair.travel(-3);
  expect(chosen()).toEqual(atFirst);
  pair.travel(2);
  expect(chosen()).toEqual(["fundamental", 0.6]);

  await pair.autosave.isSafe();
  const reopened = await page.open();
  reopened.travel(-2);
  expect(chosen()).toEqual(["homography", DEFAULT_MATCH_SETTINGS.ratio]);
  await reopened.autosave.isSafe();
});

test("differences are settled one by one or in bulk, and stay settled in the saved project", async () => {
  const [kept, taken, third, skipped] = loneRows(PLANES, 1).toSorted((a, b) => a - b);
  const isWrong = (row: number) => [kept, taken, third, skipped].includes(row);
  const mine = relabelled(PLANES, (label, row) => (isWrong(row) ? 2 : label === 3 ? 0 : label));
  const theirs = PLANES.labels.map((label) => [0, 7, 4, 1][label]);
  // It was confirmed before anybody had seen the reference.
  const { pair, page } = await openPage(confirmLabels(mine, Int32Array.of(kept)));
  pair.edit({ description: `${COMPARE_WITH}ann.csv` }, setReference(pair.document, theirs));
  expect(pair.unsettled).toHaveLength(34);

  // Their third plane has no partner here, and becomes a structure.
  pair.selection.pick(rowsLabelled(PLANES.labels, 3));
  reviewing.settleDifferences(pair, "theirs");
  expect(rowsLabelled(pair.document.labels, 3)).toEqual(rowsLabelled(PLANES.labels, 3));

  reviewing.startReview(pair, reviewing.DIFFERING);
  reviewing.settleDifferences(pair, "mine");
  reviewing.settleDifferences(pair, "theirs");
  assign(pair, 0);
  expect([kept, taken, third].map((row) => pair.document.labels[row])).toEqual([2, 1, 0]);
  expect([pair.comparison.differing.length, reviewing.disputedRow(pair)]).toEqual([3, skipped]);
  pair.undo();
  expect([...pair.unsettled]).toEqual([third, skipped]);

  await pair.autosave.isSafe();
  const reopened = await page.open();
  expect([...reopened.unsettled]).toEqual([third, skipped]);
  expect(referenceName(reopened.history)).toBe("ann.csv");
  reviewing.keepAsReference(reopened);
  expect(referenceName(reopened.history)).toBe("Reference");
  await reopened.autosave.isSafe();
});

test("the header gives an error only if most rows have a reference label, and says on how many", () => {
  const headline = (known: number) => {
    const reference = PLANES.labels.map((label, row) => (row < known ? label : NO_REFERENCE));
    return errorHeadline({ ...PLANES, reference }, compareLabels(PLANES.labels, reference));
  };
  expect([0, 3, 100, PLANES.points.count].map(headline)).toEqual([
    null,
    null,
    { percent: "0.0% error", basis: "on 100 rows" },
    { percent: "0.0% error", basis: null },
  ]);
});

test("each message goes with its cause", async () => {
  const { pair } = await openPage();
  notices.warnOfFile("Odd columns");
  notices.warn("Nothing found");
  notices.fail(new Error("Cannot grow"));
  expect(texts()).toEqual(["Odd columns", "Nothing found", "Cannot grow"]);
  await task.run("Growing again", async () => {});
  expect(texts()).toEqual(["Odd columns", "Nothing found"]);

  notices.fail(new Error("Cannot export"));
  notices.tell("Exported");
  expect(texts()).toEqual(["Odd columns", "Nothing found", "Exported"]);
  pair.edit({ description: "Assign" }, assignLabel(pair.document, Int32Array.of(0), 5));
  expect(texts()).toEqual(["Odd columns"]);

  notices.warn("Bad merge");
  pair.undo();
  expect(texts()).toEqual(["Odd columns"]);
  await pair.autosave.isSafe();
});
