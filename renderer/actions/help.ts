import Keyboard from "@lucide/svelte/icons/keyboard";
import Search from "@lucide/svelte/icons/search";
import CommandPalette from "../dialogs/CommandPalette.svelte";
import ShortcutSheet from "../dialogs/ShortcutSheet.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import { type Action, windowActions } from "./action.ts";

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
