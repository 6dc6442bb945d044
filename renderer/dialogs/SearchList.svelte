<!-- A list that narrows as the user types. The arrows move in it, and Enter or a click chooses. -->
<script lang="ts" generics="Item">
  import type { Snippet } from "svelte";
  import { Virtualizer, type VirtualizerHandle } from "virtua/svelte";

  interface Props {
    label: string;
    items: readonly Item[];
    textOf: (item: Item) => string;
    choose: (item: Item) => void;
    line: Snippet<[Item]>;
  }

  const { label, items, textOf, choose, line }: Props = $props();

  const id = $props.id();
  let query = $state("");
  let at = $state(0);
  let list = $state<VirtualizerHandle>();

  /** What begins with the first word comes first, then what has a word that does. */
  const found = $derived.by(() => {
    const words = query.toLowerCase().split(/\s+/);
    const holdsAll = (item: Item): boolean =>
      words.every((word) => textOf(item).toLowerCase().includes(word));
    const rank = (item: Item): number => {
      const text = textOf(item).toLowerCase();
      return text.startsWith(words[0]) ? 0 : text.includes(` ${words[0]}`) ? 1 : 2;
    };
    return items.filter(holdsAll).sort((a, b) => rank(a) - rank(b));
  });

  function navigate(event: KeyboardEvent): void {
    const by = { ArrowUp: -1, ArrowDown: 1, Enter: 0 }[event.key];
    if (by === undefined || found.length === 0) return;
    event.preventDefault();
    if (by === 0) choose(found[at]);
    else moveTo((at + by + found.length) % found.length);
  }

  function moveTo(index: number): void {
    at = index;
    list?.scrollToIndex(index, { align: "nearest" });
  }
</script>

<input
  class="field"
  role="combobox"
  aria-label={label}
  aria-expanded="true"
  aria-controls={id}
  aria-activedescendant={found.length > 0 ? `${id}-${at}` : undefined}
  placeholder="Type to search"
  spellcheck="false"
  bind:value={query}
  oninput={() => moveTo(0)}
  onkeydown={navigate}
/>
<div {id} role="listbox" aria-label={label}>
  <Virtualizer bind:this={list} data={found} itemSize={30}>
    {#snippet children(item, index)}
      <button
        id="{id}-{index}"
        class="choice"
        type="button"
        role="option"
        tabindex="-1"
        aria-selected={index === at}
        onclick={() => choose(item)}
      >
        {@render line(item)}
      </button>
    {/snippet}
  </Virtualizer>
</div>
{#if found.length === 0}<p class="muted">No results.</p>{/if}

<style>
  input {
    flex: none;
    height: 34px;
  }

  div {
    max-height: 345px;
    overflow-y: auto;
  }
</style>
