import { OUTLIER } from "../../core/project/document.ts";
import { clearStrokes, ignoreInBoth, setIgnored } from "../../core/project/paint-edits.ts";
import { loadIgnored } from "../operations/ignoring.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { maskBrush } from "../tools/mask-brush.ts";
import { toolbox } from "../tools/tools.svelte.ts";
import { pairActions } from "./action.ts";

const ignoresAny = ({ document }: EditedPair): boolean => document.ignored.some(Boolean);

export const PAINT_ACTIONS = pairActions("Edit", "painting", [
  {
    id: "paint-with",
    label: "Paint masks with that label, or with none",
    keys: [..."0123456789"],
    keysOnly: "0 … 9",
    when: (pair) => toolbox.toolFor(pair) === maskBrush && !pair.review.queue,
    run({ selection, legend }, key) {
      const label = Number(key);
      if (label === OUTLIER || legend.of(label).label === label) selection.label = label;
    },
  },
  {
    id: "clear-strokes",
    label: "Clear the mask strokes",
    when: ({ document }) => document.maskStrokes.length > 0,
    run: (pair) => pair.edit({ description: "Clear strokes" }, clearStrokes(pair.document)),
  },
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
