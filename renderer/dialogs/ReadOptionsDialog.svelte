<!-- Options for reading an ambiguous file. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { COORDINATE_RANGES } from "../../core/formats/coordinate-range.ts";
  import type { ReadOptions } from "../../core/formats/format.ts";
  import { MODEL_NAMES } from "../../core/geometry/model-name.ts";
  import type { Size } from "../../core/image.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import { READ_OPTION_TITLES as TITLES, withoutFlags } from "../without-flags.ts";
  import { MODEL_TERMS, MODEL_TITLES } from "../wording.ts";
  import Dialog from "./Dialog.svelte";

  const {
    message,
    options,
    answer,
  }: { message: string; options: ReadOptions } & Asking<ReadOptions> = $props();

  const SIZE = String.raw`[1-9]\d* ?[x×] ?[1-9]\d*`;

  const given = untrack(() => options);
  let { arrays, axes, columns, coordinates, decimal, encoding, model } = $state(given);
  let sizes = $state(
    given.matchedSize?.map(({ width, height }) => `${width}x${height}`).join(", ") ?? "",
  );

  /** The values that the message proposes for a flag. */
  function proposed(flag: string): string[] {
    const found = message.matchAll(new RegExp(String.raw`--${flag} (\S+?)(?= or |\.$)`, "g"));
    return Array.from(found, ([, value]) => value);
  }

  const candidates = proposed("arrays");
  arrays ??= candidates.at(0);
  coordinates ??= COORDINATE_RANGES.find((range) => proposed("coordinates").includes(range));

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
      arrays: arrays?.trim() || undefined,
      columns: columns?.trim() || undefined,
      encoding: encoding?.trim() || undefined,
    };
    answer({ ...given, ...texts, axes, coordinates, decimal, model, matchedSize: matchedSize() });
  }
</script>

<Dialog title="How should this file be read?" width={520} cancel={() => answer(null)} {submit}>
  <p>{withoutFlags(message)}</p>
  {#if candidates.length > 1}
    <div class="candidates" role="radiogroup" aria-label="Arrays to read">
      {#each candidates as value (value)}
        <label>
          <input type="radio" name="arrays" {value} bind:group={arrays} />{value.replaceAll(
            ",",
            ", ",
          )}
        </label>
      {/each}
    </div>
  {/if}
  <div class="fields">
    <label>
      {TITLES.arrays}<input
        class="field"
        placeholder="kpts0,kpts1,matches"
        spellcheck="false"
        bind:value={arrays}
      />
    </label>
    {#if axes || proposed("axes").length > 0}
      <label>
        {TITLES.axes}
        <select class="field" bind:value={axes}>
          <option value={undefined}>Automatic</option>
          <option value="points,frames">Points × frames</option>
          <option value="frames,points">Frames × points</option>
        </select>
      </label>
    {/if}
    <label>
      {TITLES.columns}<input
        class="field"
        placeholder="x1,y1,x2,y2,label"
        spellcheck="false"
        bind:value={columns}
      />
    </label>
    <label>
      {TITLES.decimal}
      <select class="field" bind:value={decimal}>
        <option value={undefined}>Automatic</option>
        <option value="point">Point: 1.5</option>
        <option value="comma">Comma: 1,5</option>
      </select>
    </label>
    <label>
      {TITLES.encoding}<input
        class="field"
        placeholder="windows-1252"
        spellcheck="false"
        bind:value={encoding}
      />
    </label>
    <label>
      {TITLES.coordinates}
      <select class="field" bind:value={coordinates}>
        <option value={undefined}>As they are</option>
        <option value="pixels">Pixels, with no warning</option>
        <option value="-1..1">From −1 to 1</option>
        <option value="0..1">From 0 to 1</option>
      </select>
    </label>
    <label>
      {TITLES["matched-size"]}<input
        class="field"
        placeholder="640x480"
        pattern="{SIZE}(, ?{SIZE})?"
        bind:value={sizes}
      />
    </label>
    <label>
      {TITLES.model}
      <select class="field" bind:value={model}>
        <option value={undefined}>Automatic</option>
        {#each MODEL_NAMES as value (value)}
          {@const term = MODEL_TERMS[value]}
          <option {value}>{MODEL_TITLES[value]}{term ? ` (${term})` : ""}</option>
        {/each}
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

  .candidates {
    display: grid;
    gap: 6px;
    margin-bottom: 12px;
  }

  .candidates label {
    display: flex;
    gap: 8px;
    align-items: center;
  }

  .fields > label {
    grid-template-columns: 1fr 220px;
  }
</style>
