<!-- What a file does not say for itself. Each field shows the flag by which messages name it. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { ReadOptions } from "../../core/formats/format.ts";
  import { MODEL_NAMES } from "../../core/geometry/model-name.ts";
  import type { Size } from "../../core/image.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import { MODEL_TITLES } from "../wording.ts";
  import Dialog from "./Dialog.svelte";

  const {
    message,
    options,
    answer,
  }: { message: string; options: ReadOptions } & Asking<ReadOptions> = $props();

  const SIZE = String.raw`[1-9]\d* ?[x×] ?[1-9]\d*`;

  const given = untrack(() => options);
  let { columns, decimal, encoding, model } = $state(given);
  let sizes = $state(
    given.matchedSize?.map(({ width, height }) => `${width}x${height}`).join(", ") ?? "",
  );

  function matchedSize(): [Size, Size] | undefined {
    const numbers = sizes.match(/\d+/g)?.map(Number);
    if (!numbers) return undefined;
    const [first, second] = [numbers, numbers.slice(-2)].map(([width, height]) => ({
      width,
      height,
    }));
    return [first, second];
  }

  function submit(): void {
    const texts = {
      columns: columns?.trim() || undefined,
      encoding: encoding?.trim() || undefined,
    };
    answer({ ...given, ...texts, decimal, model, matchedSize: matchedSize() });
  }
</script>

{#snippet name(title: string, flag: string)}
  <span>{title} <span class="muted">--{flag}</span></span>
{/snippet}

<Dialog title="How should this file be read?" width={520} cancel={() => answer(null)} {submit}>
  <p>{message}</p>
  <div class="fields">
    <label>
      {@render name("Columns", "columns")}<input
        class="field"
        placeholder="x1,y1,x2,y2,label"
        spellcheck="false"
        bind:value={columns}
      />
    </label>
    <label>
      {@render name("Decimal mark", "decimal")}
      <select class="field" bind:value={decimal}>
        <option value={undefined}>Automatic</option>
        <option value="point">Point: 1.5</option>
        <option value="comma">Comma: 1,5</option>
      </select>
    </label>
    <label>
      {@render name("Text encoding", "encoding")}<input
        class="field"
        placeholder="windows-1252"
        spellcheck="false"
        bind:value={encoding}
      />
    </label>
    <label>
      {@render name("Size when matched", "matched-size")}<input
        class="field"
        placeholder="640x480"
        pattern="{SIZE}(, ?{SIZE})?"
        bind:value={sizes}
      />
    </label>
    <label>
      {@render name("Model", "model")}
      <select class="field" bind:value={model}>
        <option value={undefined}>Automatic</option>
        {#each MODEL_NAMES as value (value)}<option {value}>{MODEL_TITLES[value]}</option>{/each}
      </select>
    </label>
  </div>
  {#snippet footer()}<button class="button primary">Open</button>{/snippet}
</Dialog>

<style>
  p {
    overflow-wrap: anywhere;
    user-select: text;
  }

  .fields > label {
    grid-template-columns: 1fr 220px;
  }
</style>
