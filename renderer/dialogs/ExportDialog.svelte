<script lang="ts" module>
  import type { ExportInput, ExportOffer } from "../../host/server/contract.ts";

  export interface ExportChoice {
    readonly format: ExportOffer;
    readonly download: boolean;
    readonly options: ExportInput["options"];
  }

  /** The format last used, which is most likely the next one too. */
  let chosenName = $state("csv");
</script>

<script lang="ts">
  import { counted } from "../../core/counting.ts";
  import { hasLabels, OUTLIER } from "../../core/project/document.ts";
  import { rowsLabelled } from "../../core/project/rows.ts";
  import { desktop } from "../api/desktop.ts";
  import { asSeen } from "../stage/as-seen.ts";
  import { wantsMasks } from "../stage/layers.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { listed } from "../wording.ts";
  import Dialog from "./Dialog.svelte";
  import FigurePreview from "./FigurePreview.svelte";
  import { withoutFlags } from "../without-flags.ts";

  interface Props extends Asking<ExportChoice> {
    title: string;
    offers: readonly ExportOffer[];
    /** Absent for a whole folder. */
    pair?: EditedPair;
  }

  const { title, offers, pair, answer }: Props = $props();

  const PURPOSES: Record<ExportOffer["purpose"], string> = {
    labels: "Matches and labels",
    masks: "Masks",
    figure: "Figures",
    warp: "Warped photos",
    reconstruction: "3D and panoramas",
  };

  const formats = $derived(offers.filter(({ refusal }) => !refusal));
  const refused = $derived(offers.filter(({ refusal }) => refusal));
  const format = $derived(formats.find(({ name }) => name === chosenName) ?? formats[0]);
  const isFigure = $derived(!!pair && format.isFigure);
  const seen = $derived(
    pair && isFigure && !(wantsMasks() && pair.masks.areStale) ? asSeen(pair) : null,
  );
  const isReady = $derived(!isFigure || !!seen);
  const outliers = $derived(
    pair && hasLabels(pair.document) ? rowsLabelled(pair.document.labels, OUTLIER).length : 0,
  );
  const hasBending = $derived(pair?.document.structures.some(({ rigid }) => rigid === false));
  const asksOfOutliers = $derived(format.dropsOutliers && (!pair || outliers > 0 || hasBending));
  const asksOfHistory = $derived(format.name === "pairfit");
  const asksOfPhotos = $derived(
    format.linksPhotos && (!pair || pair.document.photos.some(Boolean)),
  );

  const convertedTypes = $derived(
    format.convertedTypes.filter(
      (type) => !pair || pair.document.photos.some((it) => it && isNamedAs(it.name, type)),
    ),
  );

  function isNamedAs(name: string, type: string): boolean {
    return name
      .toLowerCase()
      .replace(/\.heif$/, ".heic")
      .endsWith(`.${type.toLowerCase()}`);
  }

  /** These are not remembered: each export may go to someone else. */
  const includes = $state({ outliers: false, history: false, photos: false });

  function choose(download: boolean): void {
    const options = {
      ...(asksOfOutliers && { outliers: includes.outliers }),
      history: asksOfHistory && includes.history,
      withPhotos: asksOfPhotos && includes.photos,
      ...(seen && { figure: { ...seen, longestSide: preferences.figureSide } }),
    };
    if (isReady) answer({ format, download, options });
  }
</script>

<Dialog
  {title}
  width={pair ? 1000 : 860}
  cancel={() => answer(null)}
  submit={() => choose(!desktop)}
>
  <div class="columns">
    <div class="formats">
      {#each Object.entries(PURPOSES) as [purpose, heading] (purpose)}
        {@const members = offers.filter((offer) => offer.purpose === purpose)}
        {#if members.length > 0}
          <fieldset>
            <legend class="overline">{heading}</legend>
            {#each members as { name, title, extension, refusal } (name)}
              <label
                class="choice"
                class:muted={refusal}
                data-tip={refusal && `Not for this pair: ${withoutFlags(refusal)}`}
              >
                <!-- svelte-ignore a11y_autofocus -->
                <input
                  type="radio"
                  name="format"
                  autofocus={name === format.name}
                  checked={name === format.name}
                  disabled={!!refusal}
                  onchange={() => (chosenName = name)}
                />
                <span class="grow">{title}</span>
                <small class="muted">{extension}</small>
              </label>
            {/each}
          </fieldset>
        {/if}
      {/each}
    </div>
    <section class="stack" aria-label="About the export">
      {#if pair && isFigure}
        <FigurePreview {pair} {seen} />
      {:else}
        <h3>{format.title}</h3>
      {/if}
      {#if pair}
        <p class="muted" aria-live="polite">
          {#if isFigure}
            It shows what the window does. Zoom, hide or warp first to change it.
          {:else if format.pictured}
            It is made from {format.pictured}.
            {#if pair.document.structures.length > 1}Select another first to change that.{/if}
          {:else if format.leftOut.length > 0}
            This format has no place for the pair's {listed(format.leftOut)}.
          {:else}
            It holds all of the pair's data.
          {/if}
        </p>
      {:else if format.isFigure}
        <p class="muted">Each figure shows both photos whole, with their matches.</p>
      {/if}
      {#if asksOfOutliers}
        <label class="row">
          <input type="checkbox" bind:checked={includes.outliers} />
          Include the {pair ? counted(outliers, "outlier") : "outliers"}{hasBending
            ? ", and what is not rigid"
            : ""}
        </label>
      {/if}
      {#if asksOfHistory}
        <label class="row">
          <input type="checkbox" bind:checked={includes.history} />
          Include the history, with earlier notes and deleted matches
        </label>
      {/if}
      {#if asksOfPhotos}
        <label class="row">
          <input type="checkbox" bind:checked={includes.photos} />
          Include the photos, with any GPS tags
        </label>
      {/if}
      {#if convertedTypes.length > 0}
        <p class="muted">
          Its readers cannot open {convertedTypes.join(" or ")}, so such photos come with it as JPEG
          copies.
        </p>
      {/if}
      {#if refused.length > 0}
        <details class="muted">
          <summary>{counted(refused.length, "format")} cannot take this pair</summary>
          {#each refused as { name, title, refusal } (name)}<p>
              {title}: {withoutFlags(refusal ?? "")}
            </p>{/each}
        </details>
      {/if}
    </section>
  </div>
  {#snippet footer()}
    {#if !desktop}
      <button class="button" type="button" disabled={!isReady} onclick={() => choose(false)}>
        Save to a folder…
      </button>
    {/if}
    <button class="button primary" disabled={!isReady}>{desktop ? "Export…" : "Download"}</button>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 540px) minmax(240px, 1fr);
    gap: 16px;
  }

  .formats {
    margin-left: -8px;
    padding-right: 12px;
    border-right: 1px solid var(--line);
    columns: 2;
    column-gap: 8px;
  }

  fieldset {
    padding-bottom: 12px;
    break-inside: avoid;
  }

  legend {
    padding: 8px 8px 4px;
  }

  .choice {
    min-height: 28px;
    line-height: 15px;
  }

  small {
    font-size: 11px;
  }

  /* It stays in sight while a long list of formats scrolls. */
  section {
    position: sticky;
    top: 0;
    align-self: start;
    gap: 10px;
  }

  h3 {
    line-height: 30px;
  }

  details {
    font-size: 12px;
  }

  details p {
    margin-top: 6px;
  }
</style>
