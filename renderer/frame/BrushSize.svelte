<script lang="ts">
  import { preferences } from "../state/preferences.svelte.ts";
  import { MIN_RADIUS, MAX_RADIUS } from "../tools/selecting.ts";
  import { toolbox } from "../tools/tools.svelte.ts";

  const { size = "brushRadius" } = $derived(toolbox.tool);
</script>

<input
  type="range"
  aria-label="Brush size"
  aria-valuetext="{Math.round(2 * preferences[size])} pixels"
  data-tip="Brush size"
  data-key="[ ]"
  min={Math.log2(MIN_RADIUS)}
  max={Math.log2(MAX_RADIUS)}
  step="0.1"
  bind:value={() => Math.log2(preferences[size]), (it) => (preferences[size] = 2 ** it)}
/>

<style>
  input {
    flex: none;
    width: 84px;
    margin: 0 6px;
    accent-color: var(--accent);
  }
</style>
