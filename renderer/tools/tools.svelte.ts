import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { addMatch } from "./add-match.ts";
import { brush } from "./brush.ts";
import { ignoreBrush } from "./ignore-brush.ts";
import { lasso } from "./lasso.ts";
import { maskBrush } from "./mask-brush.ts";
import { pan } from "./pan.ts";
import { select } from "./select.ts";
import type { Tool } from "./tool.ts";

/** Each of these gets a button, a key and a place in the menu. */
export const TOOLS: readonly Tool[] = [select, lasso, brush, addMatch, maskBrush, ignoreBrush, pan];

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
