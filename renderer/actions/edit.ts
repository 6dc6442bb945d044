import Lock from "@lucide/svelte/icons/lock";
import Redo from "@lucide/svelte/icons/redo-2";
import Trash from "@lucide/svelte/icons/trash";
import Undo from "@lucide/svelte/icons/undo-2";
import X from "@lucide/svelte/icons/x";
import { OUTLIER } from "../../core/project/document.ts";
import { ignoreInBoth, setIgnored } from "../../core/project/paint-edits.ts";
import { loadIgnored } from "../operations/ignoring.ts";
import {
  assign,
  deleteSelected,
  isSelectionLocked,
  nudge,
  selectWhere,
  toggleLock,
  unlockAll,
} from "../operations/labelling.ts";
import { canRevertTo, revertTo, STARTS } from "../operations/reverting.ts";
import { shownFundamental, warpOf } from "../stage/layers.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { exportTask, task } from "../state/task.svelte.ts";
import { finishMatch } from "../tools/add-match.ts";
import { resizeBrush } from "../tools/selecting.ts";
import { toolbox, TOOLS } from "../tools/tools.svelte.ts";
import { pairActions, windowActions } from "./action.ts";
import { ARROW_KEYS, directionOf } from "./keys.ts";
import { MASK_ACTIONS } from "./masks.ts";

const ignoresAny = ({ document }: EditedPair): boolean => document.ignored.some(Boolean);

const IGNORE_ACTIONS = pairActions("Edit", "painting", [
  {
    id: "load-ignored",
    label: "Load a region to ignore…",
    when: ({ photoHashes }) => photoHashes !== null,
    run: loadIgnored,
  },
  {
    id: "ignore-in-both",
    label: "Ignore the same in both photos",
    when: ({ document: { ignored } }) => ignored[0] !== ignored[1],
    run: (pair) => pair.edit({ description: "Ignore in both photos" }, ignoreInBoth(pair.document)),
  },
  {
    id: "clear-ignored",
    label: "Clear the ignored regions",
    when: ignoresAny,
    run: (pair) =>
      pair.edit(
        { description: "Clear the ignored regions" },
        setIgnored(pair.document, [0, 1], null),
      ),
  },
]);

/** In CSS pixels, so that zooming in makes a nudge finer. */
const LONG_NUDGE = 10;

const hasSelection = ({ selection }: EditedPair): boolean => !selection.isEmpty;
const hasTarget = (pair: EditedPair): boolean => hasSelection(pair) || pair.pointing.row !== null;

/** The mask tools paint with it. While its warp or its lines are drawn, Escape first only deselects. */
function mayLeaveStructure(pair: EditedPair): boolean {
  const isDrawn = !!(warpOf(pair) ?? shownFundamental(pair));
  const isInUse =
    pair.pointing.pending || pair.review.queue || toolbox.chosenFor(pair).group === "Masks";
  return !!pair.structure && !isInUse && !(isDrawn && hasSelection(pair));
}

export const EDIT_ACTIONS = [
  ...pairActions("Edit", "history", [
    {
      id: "undo",
      label: "Undo",
      keys: ["Mod+Z"],
      repeats: true,
      icon: Undo,
      when: ({ history }) => history.past.length > 0 || task.isEditing,
      run(pair) {
        // An edit that is still running is the latest, so Undo cancels it and no more.
        const { isEditing } = task;
        task.cancel();
        if (!isEditing) pair.undo();
      },
    },
    {
      id: "redo",
      label: "Redo",
      keys: ["Mod+Shift+Z", "Mod+Y"],
      repeats: true,
      icon: Redo,
      when: ({ history }) => history.future.length > 0,
      run(pair) {
        task.cancel();
        pair.redo();
      },
    },
    {
      id: "history",
      label: "Show the history",
      keys: ["Shift+Y"],
      run: () => layout.showTab("history"),
    },
    ...(["fit", "file"] as const).map((start) => ({
      id: `revert-to-${start}`,
      label: `Revert to ${STARTS[start]}`,
      when: (pair: EditedPair) => canRevertTo(pair, start),
      run: (pair: EditedPair) => revertTo(pair, start),
    })),
  ]),
  ...windowActions("Edit", "history", [
    {
      id: "cancel",
      label: "Cancel the running task",
      keys: ["Escape"],
      keysOnly: "Escape",
      when: () => !!(task.progress ?? exportTask.progress),
      run: () => (task.progress ? task : exportTask).cancel(),
    },
  ]),
  ...pairActions(
    "Edit",
    "tools",
    TOOLS.map((tool) => ({
      id: tool.id,
      label: tool.label,
      keys: [tool.key],
      icon: tool.icon,
      when: (pair) => tool.suits?.(pair) ?? true,
      checked: (pair) => toolbox.toolFor(pair) === tool,
      run({ pointing }) {
        toolbox.tool = tool;
        pointing.pending = pointing.polygon = null;
      },
    })),
  ),
  ...pairActions("Edit", "tools", [
    {
      id: "brush-size",
      label: "Smaller or larger brush",
      keys: ["[", "]"],
      keysOnly: "[ ]",
      repeats: true,
      when: () => !!toolbox.tool.size,
      run: (_, key) => resizeBrush(toolbox.tool, key === "[" ? -1 : 1),
    },
    {
      id: "accept-prediction",
      label: "Add the predicted match",
      keys: ["Enter"],
      keysOnly: "Enter",
      when: ({ pointing }) => !!pointing.pending?.prediction,
      run: (pair) =>
        pair.pointing.pending?.prediction &&
        finishMatch(pair, pair.pointing.pending.prediction.point, true),
    },
  ]),
  ...MASK_ACTIONS,
  ...IGNORE_ACTIONS,
  ...pairActions("Edit", "selection", [
    {
      id: "select-all",
      label: "Select all",
      keys: ["Mod+A"],
      run: (pair) => selectWhere(pair, () => true),
    },
    {
      id: "invert-selection",
      label: "Invert the selection",
      keys: ["I"],
      run(pair) {
        const { mask } = pair.selection;
        selectWhere(pair, (row) => !mask[row]);
      },
    },
    {
      id: "close-details",
      label: "Close the structure's details",
      keys: ["Escape"],
      keysOnly: "Escape",
      when: mayLeaveStructure,
      run: ({ selection }) => selection.leaveStructure(),
    },
    {
      id: "deselect",
      label: "Deselect",
      keys: ["Escape"],
      icon: X,
      when: (pair) =>
        !!(pair.pointing.pending ?? pair.pointing.polygon) ||
        (hasSelection(pair) && pair.review.row === null),
      run({ selection, pointing }) {
        selection.clear();
        pointing.pending = pointing.polygon = null;
      },
    },
  ]),
  ...pairActions("Edit", "labels", [
    {
      id: "assign",
      label: "Assign that label",
      keys: [..."123456789"],
      keysOnly: "1 … 9",
      when: hasTarget,
      run: (pair, key) => assign(pair, Number(key)),
    },
    {
      id: "mark-outliers",
      label: "Mark as outliers",
      keys: ["0"],
      when: hasTarget,
      run: (pair) => assign(pair, OUTLIER),
    },
    {
      id: "lock",
      label: "Lock the labels",
      keys: ["K"],
      icon: Lock,
      when: hasSelection,
      checked: isSelectionLocked,
      run: toggleLock,
    },
    {
      id: "unlock-all",
      label: "Unlock all labels",
      when: ({ document }) => document.locked.includes(1),
      run: unlockAll,
    },
  ]),
  ...pairActions("Edit", "matches", [
    {
      id: "nudge",
      label: "Nudge the selected point (Shift: 10 px)",
      keys: ARROW_KEYS.flatMap((key) => [key, `Shift+${key}`]),
      keysOnly: "← → ↑ ↓",
      repeats: true,
      // The pointer says in which photo. Without it, the keys pan.
      when: ({ selection, review, pointing }) =>
        selection.single !== null && !review.queue && pointing.cursor !== null,
      run(pair, key) {
        const [right, down] = directionOf(key).map(
          (step) => step * (key.startsWith("Shift") ? LONG_NUDGE : 1),
        );
        nudge(pair, right, down);
      },
    },
    {
      id: "delete-matches",
      label: "Delete the selected matches",
      keys: ["Delete", "Backspace"],
      icon: Trash,
      when: hasSelection,
      run: deleteSelected,
    },
  ]),
];
