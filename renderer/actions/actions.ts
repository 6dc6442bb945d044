import type { Action, MenuName } from "./action.ts";
import { CLIP_ACTIONS } from "./clip.ts";
import { EDIT_ACTIONS } from "./edit.ts";
import { EXPLAIN_ACTIONS, helpActions } from "./help.ts";
import { FILE_ACTIONS } from "./file.ts";
import { MOTION_ACTIONS } from "./motion.ts";
import { REVIEW_ACTIONS } from "./review.ts";
import { STRUCTURE_ACTIONS } from "./structure.ts";
import { VIEW_ACTIONS } from "./view.ts";

/** Of actions that share a key, the first that is enabled gets it. */
export const ACTIONS: readonly Action[] = [
  ...FILE_ACTIONS,
  ...EDIT_ACTIONS,
  ...VIEW_ACTIONS,
  ...STRUCTURE_ACTIONS,
  ...MOTION_ACTIONS,
  ...REVIEW_ACTIONS,
  ...CLIP_ACTIONS,
  ...EXPLAIN_ACTIONS,
  ...helpActions(() => ACTIONS),
];

/** Those that the menus and the command palette offer. */
export const LISTED_ACTIONS = ACTIONS.filter(({ keysOnly }) => !keysOnly);

export const MENUS: readonly MenuName[] = [...new Set(ACTIONS.map(({ menu }) => menu))];

export function actionById(id: string): Action {
  const action = ACTIONS.find((candidate) => candidate.id === id);
  if (!action) throw new RangeError(`There is no action "${id}"`);
  return action;
}
