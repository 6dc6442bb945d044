<!-- What is drawn over the photos: a switch for each layer, and its opacity. -->
<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import Layers from "@lucide/svelte/icons/layers-2";
  import { Popover } from "bits-ui";
  import type { Action } from "../actions/action.ts";
  import { actionById } from "../actions/actions.ts";
  import { shownKey } from "../actions/keys.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";

  /** Each is also the id of the action that switches it. */
  const LAYERS = ["masks", "outlines", "markers", "lines", "vectors"] as const;

  /** The keys are for the photos again, and Space or Enter does not reopen the panel. */
  function returnToPhotos(event: Event): void {
    event.preventDefault();
    layout.stage?.focus();
  }
</script>

{#snippet toggle(action: Action)}
  <label
    class="row"
    data-tip={action.keys && action.label}
    data-key={action.keys && shownKey(action.keys[0])}
  >
    <input
      type="checkbox"
      role="switch"
      checked={action.isEnabled() && action.isChecked()}
      disabled={!action.isEnabled()}
      onchange={() => action.run()}
    />
    {action.label}
  </label>
{/snippet}

<Popover.Root>
  <Popover.Trigger class="quiet worded">
    <Layers size={14} /> Layers <ChevronDown size={12} />
  </Popover.Trigger>
  <Popover.Content
    class="floating layers"
    role="dialog"
    aria-label="Layers"
    align="start"
    sideOffset={6}
    collisionPadding={6}
    onCloseAutoFocus={returnToPhotos}
  >
    {#each LAYERS as layer (layer)}
      {@const action = actionById(layer)}
      {@const percent = `${Math.round(100 * preferences.opacity[layer])}%`}
      <div class="layer">
        {@render toggle(action)}
        <input
          type="range"
          aria-label="Opacity of the {action.label.toLowerCase()}"
          aria-valuetext={percent}
          min="0.05"
          max="1"
          step="0.05"
          disabled={!action.isEnabled() || !action.isChecked()}
          bind:value={preferences.opacity[layer]}
        />
        <span class="muted number">{percent}</span>
      </div>
    {/each}
    <hr />
    {@render toggle(actionById("thinned"))}
    {@render toggle(actionById("dimmed"))}
  </Popover.Content>
</Popover.Root>

<style>
  :global(.floating.layers) {
    z-index: 10;
    padding: 8px 12px;
    outline: none;
  }

  .layer {
    display: grid;
    grid-template-columns: 130px 88px 34px;
    align-items: center;
    gap: 6px;
  }

  label {
    gap: 8px;
    height: 30px;
    white-space: nowrap;
  }

  span {
    font-size: 12px;
    text-align: end;
  }

  hr {
    margin: 6px 0;
    border: 0;
    border-top: 1px solid var(--line);
  }

  [type="range"] {
    accent-color: var(--accent);
  }

  input:disabled {
    opacity: 0.4;
  }

  [role="switch"] {
    flex: none;
    width: 26px;
    height: 16px;
    border-radius: 8px;
    background: radial-gradient(circle, #fff 5.5px, transparent 6.5px) left / 16px no-repeat
      light-dark(#a9adb6, #555962);
    outline-offset: 1px;
    appearance: none;
  }

  [role="switch"]:checked {
    background-color: var(--accent-fill);
    background-position: right;
  }
</style>
