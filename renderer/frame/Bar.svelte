<!-- A row of buttons for the strip above the photos, with a caption that says what they act on. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { label, lead, children }: { label: string; lead: string; children: Snippet } = $props();
</script>

<div class="row" role="group" aria-label={label}>
  <span class="lead number" aria-live="polite">{lead}</span>
  <span class="divider"></span>
  {@render children()}
</div>

<style>
  /* Every bar is as high as the others while it fits on a line, so the photos stay where they are. */
  div {
    flex: none;
    flex-wrap: wrap;
    gap: 2px;
    min-height: 41px;
    padding: 2px 6px;
    border-bottom: 1px solid var(--line);
  }

  .lead {
    padding: 0 4px 0 6px;
    font-weight: 500;
    white-space: nowrap;
  }
</style>
