<!-- The model to fit, and how many structures to find. -->
<script lang="ts">
  import { modelsFor, type ModelRequest } from "../../core/geometry/model-name.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import Segmented from "../controls/Segmented.svelte";
  import { switchModel } from "../operations/fitting.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { MODEL_TERMS, MODEL_TITLES } from "../wording.ts";
  import DetailSlider from "./DetailSlider.svelte";
  import Section from "./Section.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { points, labelSource, autoModel } = $derived(pair.document);
  const models = $derived(modelsFor(points.dimension));
  const requests = $derived<ModelRequest[]>(["auto", ...models]);

  /** The model that is being fitted, until the document has it or the fit is cancelled. */
  let wanted = $state<ModelRequest | null>(null);

  async function choose(model: ModelRequest): Promise<void> {
    wanted = model;
    await switchModel(pair, model).finally(() => wanted === model && (wanted = null));
  }
</script>

<Section title="Model">
  {#snippet buttons()}
    {#if points.count === 0}
      <ActionButton id="match" look="button small">Match</ActionButton>
    {:else}
      <ActionButton id="fit" look="button small">
        {labelSource === "fit" ? "Fit again" : "Fit"}
      </ActionButton>
    {/if}
    {#if pair.photoHashes}<ActionButton id="find-more-all" />{/if}
    <ActionButton id="settings" />
  {/snippet}
  {#if models.length > 1}
    <Segmented
      label="Model"
      choices={requests.map((model) => [model, MODEL_TITLES[model], MODEL_TERMS[model]] as const)}
      value={wanted ?? (autoModel ? "auto" : pair.document.model)}
      {choose}
    />
    {#if autoModel?.reason}<p class="muted">{autoModel.reason}</p>{/if}
  {/if}
  <DetailSlider {pair} />
</Section>
