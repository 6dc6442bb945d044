<!-- One line of mathematics, in which `_{…}` is a subscript and `^{…}` a superscript. -->
<script lang="ts">
  const { text }: { text: string } = $props();

  const TAGS: Partial<Record<string, string>> = { "_{": "sub", "^{": "sup" };

  const pieces = $derived(text.split(/([_^]\{.*?\})/));
</script>

<p>
  {#each pieces as piece, index (index)}
    {@const tag = TAGS[piece.slice(0, 2)]}
    <svelte:element this={tag ?? "span"}>{tag ? piece.slice(2, -1) : piece}</svelte:element>
  {/each}
</p>

<style>
  p {
    width: fit-content;
    margin-bottom: 0.35em;
    padding: 0.2em 0.6em;
    border-radius: 6px;
    background: var(--sunken);
    font-weight: 500;
  }

  p :global(:is(sub, sup)) {
    font-size: 0.75em;
    line-height: 0;
  }
</style>
