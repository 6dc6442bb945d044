import GraduationCap from "@lucide/svelte/icons/graduation-cap";
import { pairActions } from "./action.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import Explain from "../explain/Explain.svelte";

export const EXPLAIN_ACTIONS = pairActions("Help", "explain", [
  {
    id: "explain",
    label: "How it was found",
    keys: ["X"],
    icon: GraduationCap,
    when: ({ document }) => document.points.count > 0,
    run: (pair) => dialogs.ask(Explain, { pair }),
  },
]);
