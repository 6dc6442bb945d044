<!-- A floating bar of buttons, with a caption that says what they act on. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { label, lead, children }: { label: string; lead: string; children: Snippet } = $props();
</script>

<div class="floating row" role="group" aria-label={label}>
  <span class="lead number" aria-live="polite">{lead}</span>
  <span class="divider"></span>
  {@render children()}
</div>

<style>
  div {
    gap: 2px;
    max-width: 100%;
    padding: 5px;
  }

  .lead {
    padding: 0 4px 0 8px;
    font-weight: 500;
    white-space: nowrap;
  }

  @container editor (width < 680px) {
    div {
      flex-wrap: wrap;
      justify-content: center;
    }
  }
</style>
