<!-- The one tooltip, for any element with `data-tip` and perhaps `data-key`. -->
<script lang="ts">
  import { Tooltip } from "bits-ui";
  import { flushSync } from "svelte";

  const DELAY_MS = 450;

  /** In CSS pixels, from the element and from the window's edge. */
  const GAP = 6;

  let pointed = $state.raw<HTMLElement | null>(null);
  let shown = $state.raw<HTMLElement | null>(null);

  function follow({ target }: Event): void {
    pointed = target instanceof Element ? target.closest<HTMLElement>("[data-tip]") : null;
  }

  function followKeys(event: FocusEvent): void {
    if (event.target instanceof Element && event.target.matches(":focus-visible")) follow(event);
  }

  /** At once, or the tooltip would take this very Escape or click as its own. */
  function hide(): void {
    pointed = null;
    if (shown) flushSync();
  }

  $effect(() => {
    const target = pointed;
    if (!target) return undefined;
    const timer = setTimeout(() => (shown = target.isConnected ? target : null), DELAY_MS);
    return () => {
      clearTimeout(timer);
      shown = null;
    };
  });
</script>

<svelte:window
  onpointerover={follow}
  onfocusin={followKeys}
  onpointerdowncapture={hide}
  onkeydowncapture={hide}
/>

{#each shown ? [shown] : [] as anchor (anchor)}
  <Tooltip.Provider disableHoverableContent>
    <Tooltip.Root open>
      <Tooltip.Content
        class="tooltip floating row"
        role="tooltip"
        customAnchor={anchor}
        side={anchor.closest("[data-tips-beside]") ? "right" : "bottom"}
        sideOffset={GAP}
        collisionPadding={GAP}
        hideWhenDetached
      >
        {anchor.dataset.tip}
        {#if anchor.dataset.key}<kbd>{anchor.dataset.key}</kbd>{/if}
      </Tooltip.Content>
    </Tooltip.Root>
  </Tooltip.Provider>
{/each}

<style>
  :global(.tooltip.floating) {
    z-index: 30;
    max-width: 280px;
    padding: 4px 8px;
    border-radius: 6px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
