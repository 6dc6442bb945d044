<!-- The settings that are seldom needed. The answer is what to do again, and with which. -->
<script lang="ts">
  import { untrack } from "svelte";
  import {
    DEFAULT_MATCH_SETTINGS,
    DETECTOR_NAMES,
    type MatchSettings,
    withFlow,
  } from "../../core/matching/settings.ts";
  import type { FitSettings } from "../../core/hf/settings.ts";
  import Segmented from "../controls/Segmented.svelte";
  import { choices } from "../state/choices.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Dialog from "./Dialog.svelte";

  type Props = { pair: EditedPair } & Asking<{ fit: FitSettings } | { match: MatchSettings }>;

  const { pair, answer }: Props = $props();

  const PAGES = [
    ["fit", "Fitting"],
    ["match", "Matching"],
  ] as const;

  const { fitSettings, matchSettings, points } = untrack(() => pair.document);
  const fit = $state({ ...fitSettings });
  const match = $state({
    ...DEFAULT_MATCH_SETTINGS,
    flow: true,
    ...(matchSettings ?? choices.matchSettings),
  });
  let page = $state<"fit" | "match">(points.count > 0 ? "fit" : "match");
</script>

<Dialog
  title="Settings"
  cancel={() => answer(null)}
  submit={() => answer(page === "fit" ? { fit: { ...fit } } : { match: withFlow(match) })}
>
  {#if pair.photoHashes && points.count > 0}
    <Segmented
      label="Settings for"
      choices={PAGES}
      value={page}
      choose={(chosen) => (page = chosen)}
    />
  {/if}
  <div class="fields">
    {#if page === "fit"}
      <label>
        Number of structures <input
          class="field"
          type="number"
          min="1"
          max="1000"
          placeholder="Automatic"
          bind:value={fit.count}
        />
      </label>
      <label>
        Method
        <select class="field" bind:value={fit.method}>
          <option value="hf">Default</option>
          <option value="paper">As in the paper</option>
        </select>
      </label>
      <label>
        Seed <input
          class="field"
          type="number"
          min="0"
          max={2 ** 32 - 1}
          required
          bind:value={fit.seed}
        />
      </label>
      <label>
        Hypotheses to sample <input
          class="field"
          type="number"
          min="1"
          max="1000000"
          placeholder="Automatic"
          bind:value={fit.hypotheses}
        />
      </label>
      {#if fit.method === "paper"}
        <label>
          K, IKOSE's order statistic <input
            class="field"
            type="number"
            min="1"
            max={points.count}
            placeholder="10% of the rows"
            bind:value={fit.ikoseRank}
          />
        </label>
        <label>
          C, the maximum number of structures <input
            class="field"
            type="number"
            min="1"
            max="1000"
            required
            bind:value={fit.maxStructures}
          />
        </label>
      {/if}
    {:else}
      <label>
        Detector
        <select class="field" bind:value={match.detector}>
          {#each DETECTOR_NAMES as name (name)}<option value={name}>
              {name.toUpperCase()}
            </option>{/each}
        </select>
      </label>
      <label>
        Ratio test <input
          class="field"
          type="number"
          min="0.1"
          max="1"
          step="0.01"
          required
          bind:value={match.ratio}
        />
      </label>
      <label>
        Maximum keypoints per photo <input
          class="field"
          type="number"
          min="10"
          max="200000"
          required
          bind:value={match.maxFeatures}
        />
      </label>
      <label>
        Maximum megapixels for matching <input
          class="field"
          type="number"
          min="0.01"
          max="200"
          step="any"
          required
          bind:value={match.maxMegapixels}
        />
      </label>
      <label>
        Simulated tilts (ASIFT)
        <select class="field" bind:value={match.tilts}>
          <option value="auto">When needed</option>
          <option value="on">Always</option>
          <option value="off">Never</option>
        </select>
      </label>
      <label>
        Track what moved, by optical flow <input type="checkbox" bind:checked={match.flow} />
      </label>
      <label>Mutual nearest neighbours <input type="checkbox" bind:checked={match.mutual} /></label>
      <label>
        RootSIFT <input
          type="checkbox"
          disabled={match.detector !== "sift"}
          bind:checked={match.rootSift}
        />
      </label>
    {/if}
  </div>
  {#snippet footer()}
    <span class="muted grow">Locked labels are kept.</span>
    <button class="button primary">{page === "fit" ? "Fit" : "Match and fit"}</button>
  {/snippet}
</Dialog>
