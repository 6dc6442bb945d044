import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { addMatch } from "./add-match.ts";
import { brush } from "./brush.ts";
import { lasso } from "./lasso.ts";
import { pan } from "./pan.ts";
import { select } from "./select.ts";
import type { Tool } from "./tool.ts";

/** Each of these gets a button, a key and a place in the menu. */
export const TOOLS: readonly Tool[] = [select, lasso, brush, addMatch, pan];

class Toolbox {
  tool = $state.raw(select);
  /** While Space is down. */
  isPanHeld = $state(false);

  /** The tool that a press would use just now. */
  toolFor(pair: EditedPair): Tool {
    if (this.isPanHeld || pair.isOpening) return pan;
    return this.tool.suits?.(pair) === false ? select : this.tool;
  }
}

export const toolbox = new Toolbox();
