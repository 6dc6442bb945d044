<!-- A modal layer without a look of its own. It holds the focus, and Escape or a click outside cancels it. -->
<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { Snippet } from "svelte";

  interface Props {
    label: string;
    cancel: () => void;
    /** One element, which takes these attributes. Its parent covers the window. */
    children: Snippet<[attributes: Record<string, unknown>]>;
  }

  const { label, cancel, children }: Props = $props();

  const FIELDS =
    ":is(input:not([type=radio]), :checked, select, textarea, button, [tabindex='0']):not(:disabled)";

  let content = $state<HTMLElement | null>(null);

  /** The library would wait for the next frame, and lose what is typed until then. */
  function focusFirstField(): void {
    const field = (selector: string): HTMLElement | null | undefined =>
      content?.querySelector(selector);
    (field("[autofocus]") ?? field(FIELDS))?.focus();
  }
</script>

<Dialog.Root bind:open={() => true, () => cancel()}>
  <div class="backdrop">
    <Dialog.Content
      aria-label={label}
      preventScroll={false}
      preventOverflowTextSelection={false}
      onOpenAutoFocus={focusFirstField}
      bind:ref={content}
    >
      {#snippet child({ props })}{@render children(props)}{/snippet}
    </Dialog.Content>
  </div>
</Dialog.Root>

<style>
  .backdrop {
    position: fixed;
    z-index: 20;
    inset: 0;
    background: rgb(0 0 0 / 40%);
  }

  .backdrop > :global(*) {
    outline: none;
  }
</style>
