import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { matchAdder } from "./add-match.ts";
import { brush, lasso, select } from "./selecting.ts";
import { exactBrush, polygon, smartBrush, structureMaker } from "./mask-tools.ts";
import { ignoreBrush } from "./painting.ts";
import { pan } from "./pan.ts";
import type { Tool } from "./tool.ts";

/** Each of these gets a button, a key and a place in the menu. */
export const TOOLS: readonly Tool[] = [
  select,
  lasso,
  brush,
  matchAdder,
  smartBrush,
  exactBrush,
  polygon,
  structureMaker,
  ignoreBrush,
  pan,
];

class Toolbox {
  tool = $state.raw(select);
  /** While Space is down. */
  isPanHeld = $state(false);

  /** The tool that a press would use just now. */
  toolFor(pair: EditedPair): Tool {
    return this.isPanHeld ? pan : this.chosenFor(pair);
  }

  /** The same, ignoring Space. */
  chosenFor(pair: EditedPair): Tool {
    if (pair.isOpening) return pan;
    return this.tool.suits?.(pair) === false ? select : this.tool;
  }
}

export const toolbox = new Toolbox();
