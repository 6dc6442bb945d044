import fc from "fast-check";
import { expect, test } from "vitest";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { addStroke } from "../../../core/project/paint-edits.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { applyChange, changeBetween, sizeOfChange } from "../../../core/project/change.ts";
import { blankDocument, type PairDocument, requestModel } from "../../../core/project/document.ts";
import {
  firstLabelSource,
  follow,
  FRESH_HISTORY,
  isEdited,
  type Project,
  record,
  redo,
  reverted,
  undo,
} from "../../../core/project/history.ts";
import { assignLabel, confirmLabels, unlockLabels } from "../../../core/project/label-edits.ts";
import { addMatch, deleteMatches, movePoint } from "../../../core/project/match-edits.ts";
import { changeModel, restyleStructure } from "../../../core/project/structure-edits.ts";
import { readProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { pointSet, pointsFromRows } from "../../../core/points.ts";
import { curatedDocument } from "../formats/samples.ts";

const start: Project = { document: curatedDocument(), history: FRESH_HISTORY };
const take = (project: Project, next: PairDocument, joins = false) =>
  record(project, { description: "Edit", joins }, next);
const noted = (project: Project, note: string, joins = false) =>
  take(project, { ...project.document, note }, joins);
const reopened = ({ document, history }: Project) =>
  readProject({ name: "p.pairfit", bytes: serialiseProject(document, history) });
/** An id is not given out again, even after an undo. JSON has no −0. */
const plain = (document: PairDocument) => ({
  ...document,
  nextId: 0,
  nextStructureId: 0,
  structures: JSON.parse(JSON.stringify(document.structures)),
});

const EDITS: ((document: PairDocument, rows: Int32Array, n: number) => PairDocument)[] = [
  (it, rows, n) => assignLabel(it, rows, n % 5),
  (it, rows) => confirmLabels(it, rows),
  (it, rows) => unlockLabels(it, rows),
  (it, rows) => deleteMatches(it, rows),
  (it, _, n) => addMatch(it, [n, 0, 2.5, n / 7], n % 3),
  (it, rows, n) => (rows.length > 0 ? movePoint(it, rows[0], 1, [n / 3, 0]) : it),
  (it, _, n) => addStroke(it, { view: 0, label: n % 2, radius: 3, path: [n, 2] }),
  (it, _, n) =>
    applyFit(it, {
      model: it.model,
      labels: it.labels.map((_, row) => row % (1 + (n % 4))),
      doubt: it.doubt,
      structures: [],
      settings: it.fitSettings,
    }),
  (it, _, n) => restyleStructure(it, 1, { name: `Wall ${n}` }),
  (it, _, n) => ({ ...it, reference: n % 2 ? it.labels : null }),
  (it, _, n) => (n % 2 ? requestModel(it, "auto") : changeModel(it, "fundamental")),
  (it, _, n) => {
    const found = { points: pointsFromRows([[n, n, 1, 2]], 4), scores: Float64Array.of(0.5) };
    return applyMatches(it, found, { name: "detected", options: {} });
  },
];

const edits = fc.array(fc.tuple(fc.constantFrom(...EDITS), fc.array(fc.nat(44)), fc.nat(60)), {
  maxLength: 8,
});

test("after any edits, the host's copy and the reopened file undo and redo through every state", () => {
  fc.assert(
    fc.property(edits, (made) => {
      const states = [start.document];
      let [page, host] = [start, start];
      for (const [edit, picked, n] of made) {
        const { document } = page;
        const rows = Int32Array.from(new Set(picked)).filter((row) => row < document.points.count);
        const next = edit(document, rows, n);
        const change = JSON.parse(JSON.stringify(changeBetween(document, next)));
        host = follow(host, { kind: "edit", description: "Edit", change });
        page = take(page, next);
        states.push(next);
      }
      expect(host.document.nextId).toBe(page.document.nextId);
      expect(host.document.nextStructureId).toBe(page.document.nextStructureId);
      let project = reopened(host);
      for (const state of states.toReversed()) {
        expect(plain(project.document)).toEqual(plain(state));
        project = undo(project);
      }
      project = reopened(project);
      for (const state of states.slice(1)) {
        expect(plain((project = redo(project)).document)).toEqual(plain(state));
      }
      expect(redo(project)).toEqual(project);
    }),
    { numRuns: 40 },
  );
});

test("a change holds only the rows that it touches, by id, and no id is used twice", () => {
  const shorter = deleteMatches(start.document, Int32Array.of(0, 44));
  const { columns } = changeBetween(shorter, assignLabel(shorter, Int32Array.of(9), 0));
  expect(columns!.labels).toEqual({ ids: [10], values: [0] });
  expect(addMatch(shorter, [1, 2, 3, 4], 0).ids.at(-1)).toBe(45);
});

test("a change that names rows which are not there does no harm", () => {
  const cells = { ids: [99, 100], values: [1] };
  const change = { removed: [77], added: [3, 3], points: cells, columns: { labels: cells } };
  expect(applyChange(start.document, change)).toEqual(start.document);
});

test("a new step forgets what was undone, and one that joins the last is undone with it", () => {
  const branched = noted(undo(noted(start, "a")), "b");
  expect(redo(branched).document.note).toBe("b");
  const typed = noted(noted(branched, "bc", true), "bcd", true);
  expect(typed.history.past).toHaveLength(1);
  expect(undo(typed).document).toEqual(start.document);
});

test("the oldest of many steps are folded into one, so that the start stays in reach", () => {
  let project = take(start, deleteMatches(start.document, Int32Array.of(7)));
  for (let step = 0; step < 1200; step++) {
    project = noted(project, String(step));
    expect(project.history.past.length).toBeLessThanOrEqual(500);
  }
  expect(project.history.past.length).toBeGreaterThan(350);
  expect(project.history.past[0]).toMatchObject({ description: "Earlier steps", isFolded: true });
  expect(undo(project).document.note).toBe("1198");
  expect(reverted(project)).toEqual({ ...start.document, note: "1199" });
});

test("a step holds only its own stroke, so that each of many long ones is undone alone", () => {
  const path = Array.from({ length: 200 }, (_, at) => (at % 4 === 1 ? 40 : at));
  let project = start;
  for (let step = 0; step < 400; step++) {
    project = take(project, addStroke(project.document, { view: 0, label: 1, radius: 2, path }));
  }
  project = reopened(project);
  for (let left = 399; left >= 0; left--) {
    expect((project = undo(project)).document.maskStrokes.length).toBe(left);
  }
});

test("large steps are folded too", () => {
  const document = blankDocument(pointSet(new Float64Array(4 * 20_000), 4), "homography");
  let project: Project = { document, history: FRESH_HISTORY };
  for (let step = 1; step <= 30; step++) {
    project = take(project, { ...document, doubt: document.doubt.map(() => step / 30) });
  }
  const numbers = project.history.past.reduce((sum, { change }) => sum + sizeOfChange(change), 0);
  expect(numbers).toBeLessThanOrEqual(200_000 + 2 * 40_000);
  expect(reverted(project).doubt).not.toContain(1 / 30);
  expect(reverted(project).doubt[0]).toBe(0);
});

test("the history tells whether a pair was edited, and where its first labels came from", () => {
  const blank = blankDocument(start.document.points, "homography");
  const imported: Project = { document: { ...blank, labelSource: "file" }, history: FRESH_HISTORY };
  const shortened = take(imported, deleteMatches(imported.document, Int32Array.of(0)));
  const projects = [imported, shortened, undo(shortened), take(imported, { ...imported.document })];
  expect(projects.map(isEdited)).toEqual([false, true, false, false]);
  const fitted = take(shortened, { ...shortened.document, labelSource: "fit" });
  expect(firstLabelSource(fitted)).toBe("file");
});
