import fc from "fast-check";
import { expect, test } from "vitest";
import { record, redo, startHistory, undo } from "../../../core/document/history.ts";

const take = (history, next, gesture?) => record(history, { description: "", gesture }, next, 100);

test("undo goes back through every state, and redo forward again", () => {
  fc.assert(
    fc.property(fc.array(fc.integer()), (states) => {
      let history = states.reduce((so, state) => take(so, state), startHistory("start"));
      for (const state of states.toReversed()) {
        expect(history.present).toBe(state);
        history = undo(history);
      }
      expect(undo(history).present).toBe("start");
      for (const state of states) expect((history = redo(history)).present).toBe(state);
      expect(redo(history)).toEqual(history);
    }),
  );
});

test("a new step forgets what was undone", () => {
  const history = take(undo(take(startHistory(0), 1)), 2);
  expect(redo(history).present).toBe(2);
  expect(undo(history).present).toBe(0);
});

test("the moves of one gesture are one step, until an undo parts them", () => {
  const dragged = [1, 2, 3].reduce((so, state) => take(so, state, "drag"), startHistory(0));
  expect(undo(dragged).present).toBe(0);
  expect(undo(take(dragged, 4, "another")).present).toBe(3);
  expect(undo(take(undo(take(dragged, 4)), 5, "drag")).present).toBe(3);
  expect(undo(take(redo(undo(dragged)), 5, "drag")).present).toBe(3);
});

test("only the newest steps are kept", () => {
  const step = { description: "" };
  const history = [1, 2, 3].reduce((so, state) => record(so, step, state, 2), startHistory(0));
  expect(undo(undo(undo(history))).present).toBe(1);
});
