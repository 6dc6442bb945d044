<!-- A structure's colour and name. -->
<script lang="ts">
  import { COLOURS, nameOf } from "../../core/project/palette.ts";
  import Swatch from "../controls/Swatch.svelte";
  import {
    finishRenaming,
    offerColourToFolder,
    recolour,
    rename,
    takeStyle,
  } from "../operations/styling.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import type { LegendEntry } from "../state/legend.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";

  const { pair, structure }: { pair: EditedPair; structure: LegendEntry } = $props();

  const { label, colour, kind } = $derived(structure);
  const name = $derived(pair.document.structures.find((each) => each.label === label)?.name ?? "");

  /** All that is typed or picked between two visits to a field is one step. */
  let gesture = {};

  /** Typing reaches the rest. */
  const MAX_OFFERED = 8;

  const offered = $derived(
    workspace.structures
      .filter(
        (style) => style.name !== name && style.name.toLowerCase().includes(name.toLowerCase()),
      )
      .slice(0, MAX_OFFERED),
  );
</script>

<div class="row" onfocusin={() => (gesture = {})}>
  <label class="button" data-tip="Colour">
    <Swatch entry={structure} />
    <input
      type="color"
      aria-label="Colour"
      list="palette"
      value={colour}
      oninput={({ currentTarget }) => recolour(pair, label, currentTarget.value, gesture)}
      onchange={() => offerColourToFolder(pair, label)}
    />
  </label>
  <datalist id="palette">
    {#each COLOURS as value (value)}<option {value}></option>{/each}
  </datalist>
  <input
    class="field"
    aria-label="Name"
    placeholder={nameOf(pair.document.model, {
      label,
      name: null,
      ...(kind === "background" && { background: true }),
    })}
    spellcheck="false"
    value={name}
    bind:this={layout.nameField}
    oninput={({ currentTarget }) => rename(pair, label, currentTarget.value, gesture)}
    onchange={() => finishRenaming(pair, label, gesture)}
    onkeydown={(event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      layout.stage?.focus();
    }}
  />
</div>
{#if offered.length > 0}
  <div class="row offered" role="group" aria-label="Names in this folder">
    {#each offered as style (style.name)}
      <button class="button small" onclick={() => takeStyle(pair, label, style)}>
        <Swatch entry={{ ...structure, colour: style.colour }} size={12} />
        <span class="clipped">{style.name}</span>
      </button>
    {/each}
  </div>
{/if}

<style>
  .offered {
    flex-wrap: wrap;
    gap: 4px;
  }

  .offered button {
    max-width: 100%;
  }

  label {
    position: relative;
    padding: 0;
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  [type="color"] {
    position: absolute;
    width: 100%;
    height: 100%;
    opacity: 0;
  }

  .field {
    font-size: 13px;
    font-weight: 500;
  }

  /* The default name is the name, until the user is typing another. */
  .field:not(:focus)::placeholder {
    color: var(--text);
  }
</style>
