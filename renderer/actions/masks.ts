import Snowflake from "@lucide/svelte/icons/snowflake";
import type { View } from "../../core/geometry/views.ts";
import { clearStrokes } from "../../core/project/paint-edits.ts";
import { withoutEmptyStructures } from "../../core/project/refit.ts";
import { freeze, openMasks, thaw } from "../operations/masking.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { closePolygon } from "../tools/mask-tools.ts";
import { toolbox } from "../tools/tools.svelte.ts";
import { pairActions } from "./action.ts";

/** The behaviour of an action that freezes these photos' masks, or lets them follow the matches again. */
function toggleFrozen(...views: View[]): {
  when(pair: EditedPair): boolean;
  checked(pair: EditedPair): boolean;
  run(pair: EditedPair): unknown;
} {
  const checked = ({ document }: EditedPair): boolean =>
    views.every((view) => document.frozenMasks[view]);
  return {
    // A clip's masks are always stored.
    when: (pair) =>
      pair.masks.arePossible &&
      pair.document.structures.length > 0 &&
      !(pair instanceof EditedClip),
    checked,
    run: (pair) => (checked(pair) ? thaw : freeze)(pair, views),
  };
}

/** These come before the other meanings of their keys. */
export const MASK_ACTIONS = pairActions("Edit", "masks", [
  {
    id: "paint-with",
    label: "Paint masks with that label, or with none",
    keys: [..."0123456789"],
    keysOnly: "0 … 9",
    when: (pair) => !!toolbox.toolFor(pair).paintsMasks && !pair.review.queue,
    run: ({ selection }, key) => (selection.label = Number(key)),
  },
  {
    id: "close-polygon",
    label: "Close the polygon",
    keys: ["Enter"],
    keysOnly: "Enter",
    when: ({ pointing }) => !!pointing.polygon?.isClosable,
    run: (pair) => closePolygon(pair),
  },
  {
    id: "remove-corner",
    label: "Take back the polygon's last corner",
    keys: ["Backspace", "Delete"],
    keysOnly: "Backspace",
    when: ({ pointing }) => pointing.polygon !== null,
    run: ({ pointing }) => pointing.polygon?.removeLast(),
  },
  {
    id: "freeze-masks",
    label: "Freeze both masks",
    keys: ["Shift+Z"],
    icon: Snowflake,
    ...toggleFrozen(0, 1),
  },
  { id: "freeze-mask-1", label: "Freeze the first photo's mask", ...toggleFrozen(0) },
  { id: "freeze-mask-2", label: "Freeze the second photo's mask", ...toggleFrozen(1) },
  {
    id: "open-masks",
    label: "Open masks made elsewhere…",
    when: ({ photoHashes }) => photoHashes !== null,
    run: (pair) => openMasks(pair),
  },
  {
    id: "clear-strokes",
    label: "Clear the mask strokes",
    when: ({ document }) => document.maskStrokes.some(({ view }) => !document.frozenMasks[view]),
    run: (pair) =>
      pair.edit(
        { description: "Clear strokes" },
        withoutEmptyStructures(clearStrokes(pair.document)),
      ),
  },
]);
