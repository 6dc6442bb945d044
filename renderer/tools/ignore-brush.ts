import Ban from "@lucide/svelte/icons/ban";
import { paintIgnored } from "../../core/project/paint-edits.ts";
import { layout } from "../state/layout.svelte.ts";
import { strokeGesture } from "./painting.ts";
import type { Tool } from "./tool.ts";

export const ignoreBrush: Tool = {
  id: "ignore-brush",
  label: "Paint regions to ignore",
  key: "Shift+I",
  icon: Ban,
  hovers: false,
  isBrush: true,
  hint: () => "Paint over what must not be matched, such as a time stamp. Alt erases.",
  cursor: () => "crosshair",
  suits: ({ photoHashes }) => photoHashes !== null,

  press(pair, start) {
    const erases = layout.erasesIgnored || start.mode === "subtract";
    const description = erases ? "Erase from the ignored region" : "Ignore a region";
    return strokeGesture(pair, start, erases ? 0 : 1, (stroke) =>
      pair.edit({ description }, paintIgnored(pair.document, stroke)),
    );
  },
};
