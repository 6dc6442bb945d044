import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { auditLabels } from "../../core/project/audit.ts";
import { assignLabel, confirmLabels } from "../../core/project/label-edits.ts";
import { deleteMatches } from "../../core/project/match-edits.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { changeModel, restyleStructure } from "../../core/project/structure-edits.ts";
import { notices } from "../../renderer/state/notices.svelte.ts";
import { matches, relabelled } from "../browser/support/scenes.ts";
import { openPage } from "./page.ts";

// It needs the page's globals, which `page.ts` sets.
const { fitAgain, switchModel } = await import("../../renderer/operations/fitting.ts");

const remove = (pair, ...rows: number[]) =>
  pair.edit({ description: "Delete" }, deleteMatches(pair.document, Int32Array.from(rows)));
const write = (pair, note: string, gesture?) =>
  pair.edit({ description: "Note", gesture }, { ...pair.document, note });

test("a save sends the edits, and the file holds them with their steps", async () => {
  const { page, pair } = await openPage();
  const first = pair.document;
  remove(pair, 3);
  for (const note of ["a", "ab"]) write(pair, note, "typing");
  write(pair, "undone");
  pair.undo();
  expect(await pair.autosave.isSafe()).toBe(true);
  expect(page.sent.map(({ route }) => route)).toEqual(["/api/edit"]);
  expect(page.sent[0].bytes).toBeLessThan(2000);
  expect(page.stored()).toEqual({ document: pair.document, history: pair.history });

  const again = await page.open();
  again.redo();
  expect(again.document.note).toBe("undone");
  again.travel(-9);
  expect(again.history.future).toHaveLength(3);
  expect(again.document).toEqual(first);
});

test("a gesture is one step, until an undo parts it", async () => {
  const { pair } = await openPage();
  for (const note of ["a", "ab"]) write(pair, note, "typing");
  pair.undo();
  pair.redo();
  write(pair, "abc", "typing");
  pair.undo();
  expect([pair.document.note, pair.history.past.length]).toEqual(["ab", 1]);
  await pair.autosave.isSafe();
});

test("no edit is lost or done twice through a restart, a lost answer or a conflict", async () => {
  const { page, pair } = await openPage();
  const expectStored = async () => {
    expect(await pair.autosave.isSafe()).toBe(true);
    expect(page.stored()).toEqual({ document: pair.document, history: pair.history });
  };
  page.restart();
  remove(pair, 0);
  await expectStored();

  page.losesAnswer = true;
  remove(pair, 0);
  expect(await pair.autosave.isSafe()).toBe(false);
  pair.undo();
  await expectStored();

  writeFileSync(page.path, `${readFileSync(page.path)}\n`);
  remove(pair, 5);
  await pair.autosave.isSafe();
  expect(pair.autosave.state.kind).toBe("conflict");
  await pair.autosave.overwrite();
  remove(pair, 6);
  await expectStored();
  expect(page.sent.at(-1)!.route).toBe("/api/edit");
});

test("the selection, the queue and the findings stay with their rows as others go", async () => {
  const { pair } = await openPage();
  const { selection, review } = pair;
  const wrong = rowsLabelled(pair.document.labels, 1).at(-1)!;
  pair.edit({ description: "Spoil" }, assignLabel(pair.document, Int32Array.of(wrong), 2));
  review.isAuditing = true;
  review.start({ title: "Some", rowsOf: () => Int32Array.of(2, 9, 5) });
  review.goTo(1);

  remove(pair, 2);
  expect([review.position, review.row, [...selection.rows]]).toEqual([0, 8, [8]]);
  expect(review.findings!.map(({ rows }) => rows)).toEqual([[wrong - 1]]);
  remove(pair, 8);
  expect([review.position, review.row]).toEqual([0, 4]);
  pair.travel(-2);
  expect([review.position, review.row]).toEqual([1, 9]);
  await pair.autosave.isSafe();
});

test("what is hidden and current follows its structure through a fit and its undo", async () => {
  const sorted = matches("homography");
  const { pair } = await openPage(relabelled(sorted, (label) => label && 4 - label));
  pair.legend.toggle(3);
  pair.selection.label = 1;
  await fitAgain(pair);
  expect([[...pair.legend.hidden], pair.selection.label]).toEqual([[1], 3]);
  pair.undo();
  expect([[...pair.legend.hidden], pair.selection.label]).toEqual([[3], 1]);
  await pair.autosave.isSafe();
});

test("Undo stops before the steps that were folded into one", async () => {
  const { pair } = await openPage();
  for (let step = 0; step < 510; step++) write(pair, String(step));
  const undoable = pair.history.past.length - 1;
  for (let step = 0; step < 510; step++) pair.undo();
  expect(pair.document.note).toBe(String(509 - undoable));
  pair.travel(-1);
  expect(pair.document.note).toBe("");
  await pair.autosave.isSafe();
});

test("an accepted finding stays away after reopening, until its label changes", async () => {
  const { page, pair } = await openPage();
  const rows = rowsLabelled(pair.document.labels, 1).slice(0, 1);
  const spoilt = assignLabel(pair.document, rows, 2);
  expect(auditLabels(spoilt)).toHaveLength(1);
  pair.edit({ description: "Accept" }, confirmLabels(spoilt, rows));
  await pair.autosave.isSafe();
  const { document } = await page.open();
  expect(auditLabels(document)).toEqual([]);
  expect(auditLabels(assignLabel(document, rows, 3))).toHaveLength(1);
});

test("a name that a fit had no place for returns after an edit and reopening", async () => {
  const { page, pair } = await openPage();
  pair.edit({ description: "Rename" }, restyleStructure(pair.document, 3, { name: "Roof" }));
  const { id } = pair.document.structures[2];
  await fitAgain(pair, { count: 2 });
  expect(pair.document.structures.map(({ name }) => name)).toEqual([null, null]);
  write(pair, "later");
  await pair.autosave.isSafe();
  const again = await page.open();
  await fitAgain(again, { count: null });
  expect(again.document.structures[2]).toMatchObject({ id, label: 3, name: "Roof" });
  await again.autosave.isSafe();
});

test("a label accepted on an object makes no plane of one match", async () => {
  const planes = matches("homography");
  const [[stray], [sound]] = [0, 2].map((label) => rowsLabelled(planes.labels, label));
  const own = rowsLabelled(planes.labels, 0).slice(1, 3);
  const labels = planes.labels.map((label, row) => (row === stray ? 1 : label));
  const objects = { ...changeModel({ ...planes, labels }, "fundamental"), labelSource: "fit" };
  const { pair } = await openPage(
    confirmLabels(assignLabel(objects, own, 7), Int32Array.of(stray, sound)),
  );
  const accepted = pair.document;
  await switchModel(pair, "homography");
  const { document } = pair;
  const sizes = document.structures.map(({ label }) => rowsLabelled(document.labels, label).length);
  expect(sizes.map((size) => (size > 25 ? "plane" : size))).toEqual(["plane", "plane", "plane", 2]);
  expect([stray, sound, ...own].map((row) => document.labels[row])).toEqual([1, 2, 7, 7]);
  expect([stray, sound, ...own].map((row) => document.locked[row])).toEqual([1, 1, 1, 1]);
  expect(notices.shown.at(-1).text).toContain("keeping 4 locked labels");
  pair.undo();
  expect(pair.document).toEqual({ ...accepted, nextStructureId: document.nextStructureId });
});
