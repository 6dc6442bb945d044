<!-- A button for an action: its icon, with or without a text. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { actionById } from "./actions.ts";
  import { shownKey } from "./keys.ts";

  interface Props {
    id: string;
    /** Classes from `controls.css`. */
    look?: string;
    /** In place of the action's label in the tooltip. */
    tip?: string;
    children?: Snippet;
  }

  const { id, look = "quiet", tip, children }: Props = $props();

  const action = $derived(actionById(id));
</script>

<button
  class={[look, { worded: children }]}
  aria-label={children ? undefined : action.label}
  aria-pressed={action.isChecked()}
  disabled={!action.isEnabled()}
  data-tip={tip ?? action.label}
  data-key={action.keys && shownKey(action.keys[0])}
  onclick={() => action.run()}
>
  {#if action.icon}<action.icon size={children ? 14 : 16} />{/if}
  {@render children?.()}
</button>
