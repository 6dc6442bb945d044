<!-- Floats below the photos: messages, progress, and the active tool's bar. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import X from "@lucide/svelte/icons/x";
  import type { Snippet } from "svelte";
  import { notices, type Notice } from "../state/notices.svelte.ts";
  import { exportTask, task } from "../state/task.svelte.ts";

  const { children }: { children?: Snippet } = $props();

  function accept(notice: Notice): void {
    notices.dismiss(notice);
    notice.offer?.accept();
  }
</script>

<div class="dock">
  <div class="notices" aria-live="polite">
    {#each notices.shown as notice (notice)}
      <div
        class="floating row notice {notice.kind}"
        role={notice.kind === "warning" ? "alert" : "status"}
      >
        {#if notice.kind === "warning"}<TriangleAlert size={16} color="var(--warning)" />{/if}
        <p>{notice.text}</p>
        {#if notice.offer}
          <button class="button small" onclick={() => accept(notice)}>{notice.offer.label}</button>
        {/if}
        <button class="quiet small" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}>
          <X size={14} />
        </button>
      </div>
    {/each}
  </div>
  {#each [exportTask, task] as work (work)}
    {#if work.progress}
      <div class="floating row notice progress">
        <span class="clipped">{work.progress.stage}…</span>
        <progress aria-label={work.progress.stage} value={work.progress.fraction}></progress>
        <button class="button small" onclick={() => work.cancel()}>Cancel</button>
      </div>
    {/if}
  {/each}
  {@render children?.()}
</div>

<style>
  .dock,
  .notices {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 6px;
    max-width: 100%;
  }

  .dock {
    position: absolute;
    inset: auto 12px 12px;
    pointer-events: none;
  }

  .dock :global(:is(.floating:not(.news), button)) {
    pointer-events: auto;
  }

  .notice {
    gap: 8px;
    max-width: 640px;
    padding: 6px 6px 6px 12px;
  }

  p {
    overflow-wrap: anywhere;
    user-select: text;
  }

  /* Most work is done before this has shown, and so never flickers. */
  .progress {
    animation: wait 0.3s step-end;
  }

  .progress span {
    width: 170px;
  }

  @keyframes wait {
    from {
      opacity: 0;
    }
  }
</style>
