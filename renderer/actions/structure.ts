import Eraser from "@lucide/svelte/icons/eraser";
import Merge from "@lucide/svelte/icons/merge";
import Plus from "@lucide/svelte/icons/plus";
import Refresh from "@lucide/svelte/icons/refresh-cw";
import ScanSearch from "@lucide/svelte/icons/scan-search";
import Settings from "@lucide/svelte/icons/settings-2";
import Spline from "@lucide/svelte/icons/spline";
import Split from "@lucide/svelte/icons/split";
import Sprout from "@lucide/svelte/icons/sprout";
import { tick } from "svelte";
import { freeLabel } from "../../core/project/label-edits.ts";
import type { ObjectKind } from "../../core/project/object-kinds.ts";
import SettingsDialog from "../dialogs/SettingsDialog.svelte";
import { fitAgain, matchAgain } from "../operations/fitting.ts";
import { assign } from "../operations/labelling.ts";
import { changeKind, findMore, grow, merge, remove, split } from "../operations/structures.ts";
import { canWarp } from "../stage/layers.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout, WARP_MODES } from "../state/layout.svelte.ts";
import type { LegendEntry } from "../state/legend.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { pairActions } from "./action.ts";

const hasSelection = ({ selection }: EditedPair): boolean => !selection.isEmpty;

/** The behaviour of an action on the current structure. */
function onStructure(
  run: (pair: EditedPair, structure: LegendEntry) => unknown,
  when: (pair: EditedPair, structure: LegendEntry) => boolean = () => true,
): { when(pair: EditedPair): boolean; run(pair: EditedPair): unknown } {
  return {
    when: (pair) => pair.structure !== null && when(pair, pair.structure),
    run: (pair) => pair.structure && run(pair, pair.structure),
  };
}

/** The behaviour of an action that gives the current object this kind, or makes it rigid again. */
function toggleKind(kind: ObjectKind): ReturnType<typeof onStructure> {
  return onStructure(
    (pair, structure) => changeKind(pair, structure, structure.kind === kind ? "rigid" : kind),
    (_, structure) => structure.kind !== null,
  );
}

async function changeSettings(pair: EditedPair): Promise<void> {
  const choice = await dialogs.ask(SettingsDialog, { pair });
  if (choice && "fit" in choice) await fitAgain(pair, choice.fit);
  else if (choice) await matchAgain(pair, choice.match);
}

async function rename(): Promise<void> {
  layout.showTab("structures");
  preferences.folded.Details = false;
  await tick();
  layout.nameField?.focus();
  layout.nameField?.select();
}

/** From the list, it goes back to the photos. */
async function goToList(): Promise<void> {
  if (layout.structureList?.contains(document.activeElement)) return layout.stage?.focus();
  layout.showTab("structures");
  await tick();
  const list = layout.structureList;
  (list?.querySelector("[aria-current=true]") ?? list)?.querySelector("button")?.focus();
}

export const STRUCTURE_ACTIONS = [
  ...pairActions("Structure", "fit", [
    {
      id: "fit",
      label: "Fit again, keeping my edits",
      keys: ["R"],
      icon: Refresh,
      when: ({ document }) => document.points.count > 0,
      run: (pair) => fitAgain(pair),
    },
    {
      id: "match",
      label: "Match again, keeping my edits",
      when: (pair) => pair.photoHashes !== null,
      run: (pair) => matchAgain(pair),
    },
    {
      id: "find-more-all",
      label: "Find more matches for all structures",
      icon: ScanSearch,
      when: ({ photoHashes, document }) =>
        !!photoHashes && document.structures.some(({ fitted }) => fitted),
      run: (pair) => findMore(pair),
    },
    {
      id: "settings",
      label: "Fit and match settings…",
      keys: ["Mod+,"],
      icon: Settings,
      run: changeSettings,
    },
  ]),
  ...pairActions("Structure", "selection", [
    {
      id: "grow",
      label: "Grow from the selection",
      keys: ["G"],
      icon: Sprout,
      when: hasSelection,
      run: grow,
    },
    {
      id: "new-structure",
      label: "New structure from the selection",
      keys: ["N"],
      icon: Plus,
      when: hasSelection,
      run: (pair) => assign(pair, freeLabel(pair.document)),
    },
    {
      id: "merge",
      label: "Merge the selected structures",
      keys: ["M"],
      icon: Merge,
      when: ({ selection }) => selection.labels.length > 1,
      run: merge,
    },
  ]),
  ...pairActions("Structure", "current", [
    {
      id: "structure-list",
      label: "Jump to the list of structures, or back",
      keys: ["J"],
      when: ({ document }) => document.points.count > 0,
      run: goToList,
    },
    {
      id: "split",
      label: "Split in two",
      keys: ["S"],
      icon: Split,
      ...onStructure(split, (_, { fitted }) => !!fitted),
    },
    {
      id: "find-more",
      label: "Find more matches",
      keys: ["Shift+G"],
      icon: ScanSearch,
      ...onStructure(
        findMore,
        (pair, { fitted, kind }) => !!fitted && kind !== "non-rigid" && !!pair.photoHashes,
      ),
    },
    {
      id: "background",
      label: "It is the background",
      checked: ({ structure }) => structure?.kind === "background",
      ...toggleKind("background"),
    },
    {
      id: "non-rigid",
      label: "It is not rigid",
      checked: ({ structure }) => structure?.kind === "non-rigid",
      ...toggleKind("non-rigid"),
    },
    { id: "rename", label: "Rename", keys: ["F2"], ...onStructure(rename) },
    {
      id: "delete-structure",
      label: "Dissolve: delete the structure, keep its matches",
      keys: ["Shift+Delete", "Shift+Backspace"],
      icon: Eraser,
      ...onStructure(remove),
    },
  ]),
  ...pairActions("Structure", "show", [
    {
      id: "hide",
      label: "Hide",
      keys: ["Shift+H"],
      checked: ({ legend, structure }) => !!structure && legend.hidden.has(structure.label),
      ...onStructure(({ legend }, { label }) => legend.toggle(label)),
    },
    {
      id: "solo",
      label: "Show alone",
      keys: ["Shift+S"],
      checked: ({ legend, structure }) => !!structure && legend.isSolo(structure.label),
      ...onStructure(({ legend }, { label }) => legend.toggleSolo(label)),
    },
    {
      id: "show-all",
      label: "Show all",
      when: ({ legend }) => legend.hidden.size > 0,
      run: ({ legend }) => legend.hidden.clear(),
    },
    {
      id: "warp",
      label: "Warp: blend, flicker, difference, off",
      keys: ["W"],
      when: canWarp,
      run: () =>
        (layout.warp =
          WARP_MODES[WARP_MODES.findIndex((mode) => mode === layout.warp) + 1] ?? null),
    },
    {
      id: "epipolar-lines",
      label: "Epipolar lines",
      keys: ["E"],
      icon: Spline,
      checked: () => layout.epipolarLines,
      ...onStructure(
        () => (layout.epipolarLines = !layout.epipolarLines),
        (_, { fitted, kind }) => !!fitted && kind !== null && kind !== "non-rigid",
      ),
    },
  ]),
];
