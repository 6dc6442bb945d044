<svelte:options namespace="svg" />

<script lang="ts">
  import type { SvgNode } from "./svg-node.ts";

  const { nodes }: { nodes: readonly SvgNode[] } = $props();
</script>

{#each nodes as { tag, attributes, text }, index (index)}
  <svelte:element this={tag} {...attributes}>{text}</svelte:element>
{/each}
