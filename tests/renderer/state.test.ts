import { expect, test } from "vitest";
import { deleteStructure } from "../../core/project/structure-edits.ts";
import { Legend } from "../../renderer/state/legend.svelte.ts";
import { Selection } from "../../renderer/state/selection.svelte.ts";
import { task } from "../../renderer/state/task.svelte.ts";
import { PLANES } from "../browser/support/scenes.ts";

test("a selection is added to and taken from, and comes back with its step", () => {
  const selection = new Selection(() => PLANES);
  selection.pick([7, 3]);
  selection.remember();
  selection.pick([5], "add");
  selection.pick([7], "subtract");
  expect([...selection.rows]).toEqual([3, 5]);
  selection.recall(-1);
  expect([...selection.rows]).toEqual([3, 7]);
  // That step was taken before the pair was opened.
  selection.recall(-1);
  expect(selection.isEmpty).toBe(true);
});

test("all labels show again when the one that was shown alone goes", () => {
  const legend = new Legend(() => deleteStructure(PLANES, 2));
  for (const label of [0, 1, 3]) legend.toggle(label);
  expect([0, 1, 3].filter(legend.shows)).toEqual([]);
  legend.follow(new Legend(() => PLANES).entries, (label) => (label === 2 ? null : label));
  expect([0, 1, 3].filter(legend.shows)).toEqual([0, 1, 3]);
});

test("a task cancels the one before, whose result is dropped", async () => {
  const first = task.run("Fitting", async () => "first", "edit");
  expect(task.isEditing).toBe(true);
  const second = task.run("Opening", async () => "second");
  expect([await first, await second, task.progress]).toEqual([null, "second", null]);
});
