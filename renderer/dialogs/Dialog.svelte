<!-- The frame of a modal dialog. Escape and a click outside cancel it, and Enter submits it. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { Snippet } from "svelte";
  import Modal from "./Modal.svelte";

  interface Props {
    title: string;
    /** In CSS pixels. */
    width?: number;
    cancel: () => void;
    submit?: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  const { title, width = 440, cancel, submit, children: body, footer }: Props = $props();
</script>

<Modal label={title} {cancel}>
  {#snippet children(attributes)}
    <div {...attributes} class="floating dialog" style:width="{width}px">
      <form
        onsubmit={(event) => {
          event.preventDefault();
          submit?.();
        }}
      >
        <h2>{title}</h2>
        <div class="stack body">{@render body()}</div>
        {#if footer}<footer class="row">{@render footer()}</footer>{/if}
        <!-- Last, so that the focus starts on the dialog's first field and not here. -->
        <button class="quiet close" type="button" aria-label="Close" onclick={cancel}>
          <X size={16} />
        </button>
      </form>
    </div>
  {/snippet}
</Modal>

<style>
  .dialog {
    position: relative;
    max-width: calc(100vw - 32px);
    margin: 8vh auto 0;
    border-radius: 12px;
  }

  form {
    display: flex;
    flex-direction: column;
    max-height: min(84vh, 760px);
  }

  h2 {
    padding: 14px 48px 8px 18px;
    font-size: 15px;
    overflow-wrap: anywhere;
  }

  .body {
    min-height: 0;
    padding: 4px 18px 16px;
    overflow-y: auto;
  }

  footer {
    justify-content: end;
    gap: 8px;
    padding: 12px 18px;
    border-top: 1px solid var(--line);
  }

  .close {
    position: absolute;
    top: 10px;
    right: 10px;
  }
</style>
