<!-- The options of the brush for ignored regions. -->
<script lang="ts">
  import ActionButton from "../actions/ActionButton.svelte";
  import BrushSize from "./BrushSize.svelte";
  import Segmented from "../controls/Segmented.svelte";
  import { layout } from "../state/layout.svelte.ts";
  import Bar from "./Bar.svelte";

  const MODES = [
    [false, "Paint"],
    [true, "Erase"],
  ] as const;
</script>

<Bar label="Regions to ignore" lead="Ignore">
  <Segmented
    label="Paint or erase"
    choices={MODES}
    value={layout.erasesIgnored}
    choose={(erases) => (layout.erasesIgnored = erases)}
  />
  <BrushSize />
  <span class="divider"></span>
  <ActionButton id="ignore-in-both">Same in both</ActionButton>
  <ActionButton id="load-ignored">Load…</ActionButton>
  <ActionButton id="clear-ignored">Clear</ActionButton>
  <ActionButton id="match" look="button primary">Match again</ActionButton>
</Bar>
