<!-- The one tooltip, for any element with `data-tip` and perhaps `data-key`. -->
<script lang="ts">
  /** In CSS pixels, from the element and from the window's edge. */
  const GAP = 6;

  let target = $state.raw<HTMLElement | null>(null);

  function follow({ target: over }: Event): void {
    target = over instanceof Element ? over.closest<HTMLElement>("[data-tip]") : null;
  }

  function followKeys(event: FocusEvent): void {
    if (event.target instanceof Element && event.target.matches(":focus-visible")) follow(event);
  }

  function place(tip: HTMLElement): void {
    if (!target) return;
    const { left, top, bottom, width } = target.getBoundingClientRect();
    const centred = left + (width - tip.offsetWidth) / 2;
    const isLow = bottom > 0.75 * innerHeight;
    tip.style.left = `${Math.max(GAP, Math.min(centred, innerWidth - tip.offsetWidth - GAP))}px`;
    tip.style.top = `${isLow ? top - tip.offsetHeight - GAP : bottom + GAP}px`;
  }

  const hide = (): null => (target = null);
</script>

<svelte:window
  onpointerover={follow}
  onfocusin={followKeys}
  onpointerdown={hide}
  onkeydown={hide}
/>

{#key target}
  {#if target}
    <div class="tip floating row" aria-hidden="true" {@attach place}>
      {target.dataset.tip}
      {#if target.dataset.key}<kbd>{target.dataset.key}</kbd>{/if}
    </div>
  {/if}
{/key}

<style>
  .tip {
    position: fixed;
    z-index: 10;
    width: max-content;
    max-width: 280px;
    padding: 4px 8px;
    border-radius: 6px;
    font-size: 12px;
    pointer-events: none;
    animation: wait 0.45s step-end;
  }

  @keyframes wait {
    from {
      visibility: hidden;
    }
  }
</style>
