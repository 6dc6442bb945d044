<!-- A structure's colour and name. -->
<script lang="ts">
  import { COLOURS, defaultName } from "../../core/document/palette.ts";
  import { restyleStructure } from "../../core/document/structure-edits.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import type { LegendEntry } from "../state/legend.svelte.ts";

  const { pair, structure }: { pair: EditedPair; structure: LegendEntry } = $props();

  const { label, colour } = $derived(structure);
  const name = $derived(pair.document.structures.find((each) => each.label === label)?.name ?? "");

  /** All that is typed or picked between two visits to a field is one step. */
  let gesture = {};

  function rename(text: string): void {
    const renamed = restyleStructure(pair.document, label, { name: text.trim() ? text : null });
    pair.edit({ description: "Rename", gesture }, renamed);
  }

  function recolour(colour: string): void {
    pair.edit(
      { description: "Recolour", gesture },
      restyleStructure(pair.document, label, { colour }),
    );
  }
</script>

<div class="row" onfocusin={() => (gesture = {})}>
  <label class="button" data-tip="Colour">
    <Swatch entry={structure} />
    <input
      type="color"
      aria-label="Colour"
      list="palette"
      value={colour}
      oninput={({ currentTarget }) => recolour(currentTarget.value)}
    />
  </label>
  <datalist id="palette">
    {#each COLOURS as value (value)}<option {value}></option>{/each}
  </datalist>
  <input
    class="field"
    aria-label="Name"
    placeholder={defaultName(pair.document.model, label)}
    spellcheck="false"
    value={name}
    bind:this={layout.nameField}
    oninput={({ currentTarget }) => rename(currentTarget.value)}
    onkeydown={(event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      layout.stage?.focus();
    }}
  />
</div>

<style>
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
