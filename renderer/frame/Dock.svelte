<!-- Messages and progress. They lie over the status bar's hint, or at the foot of the start page. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import X from "@lucide/svelte/icons/x";
  import { notices, type Notice } from "../state/notices.svelte.ts";
  import { exportTask, task } from "../state/task.svelte.ts";

  function accept(notice: Notice): void {
    notices.dismiss(notice);
    notice.offer?.accept();
  }
</script>

<div class="dock">
  <div class="notices" aria-live="polite">
    {#each notices.shown as notice (notice)}
      <div class="row notice {notice.kind}" role={notice.kind === "warning" ? "alert" : "status"}>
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
      <div class="row notice progress">
        <span class="clipped">{work.progress.stage}…</span>
        <progress aria-label={work.progress.stage} value={work.progress.fraction}></progress>
        <button class="button small" onclick={() => work.cancel()}>Cancel</button>
      </div>
    {/if}
  {/each}
</div>

<style>
  .dock,
  .notices {
    display: flex;
    flex-direction: column;
    gap: 3px;
  }

  .dock {
    position: absolute;
    inset: var(--dock-inset, auto max(12px, 50% - 320px) 12px);
    color: var(--text);
    white-space: normal;
    pointer-events: none;
  }

  .notices:empty {
    margin-bottom: -3px;
  }

  .notice {
    gap: 8px;
    padding: 1px 2px 1px 10px;
    min-height: 28px;
    border-radius: 6px;
    background: var(--accent-wash);
  }

  .warning {
    background: var(--warning-wash);
  }

  .warning,
  button {
    pointer-events: auto;
  }

  p {
    flex: 1;
    line-height: 1.1;
    overflow-wrap: anywhere;
    user-select: text;
  }

  progress {
    flex: 1;
    min-width: 0;
    margin-right: 8px;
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
