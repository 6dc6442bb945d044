import Keyboard from "@lucide/svelte/icons/keyboard";
import Search from "@lucide/svelte/icons/search";
import CommandPalette from "../dialogs/CommandPalette.svelte";
import ShortcutSheet from "../dialogs/ShortcutSheet.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import { windowActions } from "./action.ts";

export const HELP_ACTIONS = windowActions("Help", "help", [
  {
    id: "palette",
    label: "Find a command…",
    keys: ["Mod+K"],
    icon: Search,
    run: async () => (await dialogs.ask(CommandPalette, {}))?.run(),
  },
  {
    id: "shortcuts",
    label: "Keyboard shortcuts",
    keys: ["?", "F1"],
    icon: Keyboard,
    run: () => dialogs.ask(ShortcutSheet, {}),
  },
]);
