import GraduationCap from "@lucide/svelte/icons/graduation-cap";
import Keyboard from "@lucide/svelte/icons/keyboard";
import Search from "@lucide/svelte/icons/search";
import { ORIGINS } from "../../core/project/document.ts";
import Explain from "../explain/Explain.svelte";
import { exportDrawing } from "../operations/exporting.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import CommandPalette from "./CommandPalette.svelte";
import ShortcutSheet from "./ShortcutSheet.svelte";
import { type Action, pairActions, windowActions } from "./action.ts";

export const EXPLAIN_ACTIONS = pairActions("Help", "explain", [
  {
    id: "explain",
    label: "How it was found",
    keys: ["X"],
    icon: GraduationCap,
    // The stages leave out the optical flow, which is all that a clip has.
    when: ({ document }) => document.origins.some((origin) => origin !== ORIGINS.flow),
    run: (pair) => dialogs.ask(Explain, { pair, save: (figure) => exportDrawing(pair, figure) }),
  },
]);

/** They list all actions, themselves included, so they get that list only when they run. */
export function helpActions(all: () => readonly Action[]): readonly Action[] {
  return windowActions("Help", "help", [
    {
      id: "palette",
      label: "Find a command…",
      keys: ["Mod+K"],
      icon: Search,
      run: async () => (await dialogs.ask(CommandPalette, { actions: all() }))?.run(),
    },
    {
      id: "shortcuts",
      label: "Keyboard shortcuts",
      keys: ["?", "F1"],
      icon: Keyboard,
      run: () => dialogs.ask(ShortcutSheet, { actions: all() }),
    },
  ]);
}
