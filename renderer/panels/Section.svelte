<!-- A titled part of the sidebar. It folds, and stays so from pair to pair. -->
<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import type { Snippet } from "svelte";
  import { preferences } from "../state/preferences.svelte.ts";

  interface Props {
    title: string;
    /** Beside the title, in reach while it is folded. */
    buttons?: Snippet;
    children: Snippet;
  }

  const { title, buttons, children }: Props = $props();

  const isFolded = $derived(!!preferences.folded[title]);
</script>

<section aria-label={title}>
  <header class="row">
    <h2 class="grow">
      <button
        class="row"
        aria-expanded={!isFolded}
        onclick={() => (preferences.folded[title] = !isFolded)}
      >
        <ChevronDown size={14} color="var(--muted)" /><span class="clipped">{title}</span>
      </button>
    </h2>
    {@render buttons?.()}
  </header>
  {#if !isFolded}<div class="stack">{@render children()}</div>{/if}
</section>

<style>
  section {
    border-top: 1px solid var(--line);
    font-size: 12px;
  }

  section:first-child {
    border-top: 0;
  }

  header {
    gap: 2px;
    padding-right: 8px;
  }

  h2 {
    min-width: 0;
  }

  button {
    gap: 4px;
    width: 100%;
    height: 34px;
    padding-left: 8px;
  }

  [aria-expanded="false"] > :global(svg) {
    rotate: -90deg;
  }

  .stack {
    gap: 8px;
    padding: 0 12px 12px;
  }
</style>
