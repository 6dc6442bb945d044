<!-- A model's parameters, to read and to copy. -->
<script lang="ts">
  import {
    modelText,
    NOTATIONS,
    parameterRows,
    type Notation,
  } from "../../core/formats/exported-models.ts";
  import type { ModelName } from "../../core/geometry/model-name.ts";
  import { notices } from "../state/notices.svelte.ts";

  const { model, parameters }: { model: ModelName; parameters: readonly number[] } = $props();

  const MEANINGS: Record<ModelName, string> = {
    homography: "Homography H, from the first photo to the second",
    fundamental: "Fundamental matrix F, with x₂ᵀ F x₁ = 0",
    line: "a, b and c of a x + b y + c = 0",
    circle: "The centre's x and y, and the radius",
    motion: "The mean track, then a basis of the subspace",
  };

  const SYMBOLS = { homography: "H", fundamental: "F", line: "a, b, c", circle: "x, y, r" };

  function shown(value: number): string {
    const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e4);
    return (isPlain ? value.toFixed(4) : value.toExponential(2)).replaceAll("-", "−");
  }

  async function copy(notation: Notation): Promise<void> {
    await navigator.clipboard.writeText(modelText(model, parameters, notation));
    notices.tell(`Copied as ${notation}.`);
  }
</script>

<div class="numbers">
  {#if model !== "motion"}
    <div class="row equation">
      <span class="symbol">{SYMBOLS[model]} =</span>
      <table class="number" aria-label={MEANINGS[model]} data-tip={MEANINGS[model]}>
        <tbody>
          {#each parameterRows(model, parameters) as values, row (row)}
            <tr>
              {#each values as value, column (column)}<td>{shown(value)}</td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
  <div class="row" role="group" aria-label="Copy the model">
    <span class="muted grow">Copy as</span>
    {#each NOTATIONS as notation (notation)}
      <button class="quiet small worded" onclick={() => copy(notation)}>{notation}</button>
    {/each}
  </div>
</div>

<style>
  .numbers {
    padding: 4px 2px 2px 8px;
    border-radius: 6px;
    background: var(--sunken);
  }

  table {
    width: 100%;
    padding-right: 4px;
    border-inline: 1px solid var(--muted);
    border-radius: 4px;
    font-size: 11px;
    border-spacing: 0;
    table-layout: fixed;
    text-align: right;
    user-select: text;
  }

  .row {
    gap: 0;
  }

  .equation {
    gap: 6px;
    padding: 4px 6px 2px 0;
  }

  .symbol {
    font-weight: 600;
    white-space: nowrap;
  }
</style>
