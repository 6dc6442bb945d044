<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import X from "@lucide/svelte/icons/x";
  import { counted, rowNoun } from "../../core/counting.ts";
  import { whyNoMotion } from "../../core/motion/scene.ts";
  import { MOTION_WORDS, NOT_RIGID, whyUndetermined } from "../../core/project/model-wording.ts";
  import { MODELS } from "../../core/geometry/models.ts";
  import { actionById } from "../actions/actions.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import Segmented from "../controls/Segmented.svelte";
  import { changeKind } from "../operations/structures.ts";
  import { canWarp } from "../stage/layers.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import type { LegendEntry } from "../state/legend.svelte.ts";
  import { distance, MODEL_SYMBOLS } from "../wording.ts";
  import Histogram from "./Histogram.svelte";
  import ModelNumbers from "./ModelNumbers.svelte";
  import MotionDetails from "./MotionDetails.svelte";
  import StructureStyle from "./StructureStyle.svelte";
  import Section from "./Section.svelte";

  const { pair, structure }: { pair: EditedPair; structure: LegendEntry } = $props();

  const WARPS = [
    [null, "No warp"],
    ["blend", "Blend"],
    ["flicker", "Flicker"],
    ["difference", "Difference"],
  ] as const;

  const MODEL_HEADINGS = {
    homography: "Homography",
    fundamental: "Fundamental matrix",
    line: "Line",
    circle: "Circle",
    motion: "Subspace",
  };

  const KINDS = [
    ["background", "Background"],
    ["rigid", "Rigid"],
    ["non-rigid", "Not rigid"],
  ] as const;

  const PICTURES = [
    ["export-aligned", "Aligned"],
    ["export-front", "Front"],
    ["export-rectified", "Rectified"],
  ];

  const { label, size, fitted, kind, isUndetermined } = $derived(structure);
  const { model } = $derived(pair.document);
  const bends = $derived(kind === "non-rigid");
  const degeneracy = $derived(whyUndetermined(model, fitted));
  const whyNoModel = $derived(
    size < MODELS[model].sampleSize ? "too few to fit a model" : "degenerate: no model fits them",
  );
  const motion = $derived(pair.motion.of(label));
  const motionMissing = $derived(
    pair.motion.found?.calibration && whyNoMotion(pair.motion.found, label),
  );
  const pictures = $derived(PICTURES.filter(([id]) => actionById(id).isEnabled()));
</script>

<Section title="Details">
  {#snippet buttons()}
    <button
      class="quiet small"
      aria-label="Close the details"
      data-tip="Close"
      data-key="Esc"
      onclick={() => pair.selection.leaveStructure()}
    >
      <X size={14} />
    </button>
  {/snippet}
  <!-- Each structure has fields of its own, so that a name half typed never passes to the next. -->
  {#each [structure] as own (own.label)}
    <StructureStyle {pair} structure={own} />
  {/each}
  {#if kind}
    <Segmented
      label="Kind of object"
      choices={KINDS}
      value={kind}
      choose={(chosen) => changeKind(pair, structure, chosen)}
    />
  {/if}
  <p class="muted number">
    {counted(size, rowNoun(pair.document))}
    {#if !bends}
      · {fitted ? `noise scale ${distance(pair.document, fitted.scale)}` : whyNoModel}
    {/if}
  </p>
  {#if bends}
    <p>{NOT_RIGID}</p>
  {:else if fitted?.simplestMotion}
    <p>It {MOTION_WORDS[fitted.simplestMotion.kind]}.</p>
  {/if}
  {#if isUndetermined}
    <p class="row flag">
      <TriangleAlert size={14} color="var(--warning)" />
      {MODEL_SYMBOLS[model]} is not determined: {degeneracy}.
    </p>
  {:else if degeneracy && !bends}
    <p class="muted">{MODEL_SYMBOLS[model]} is not determined: {degeneracy}.</p>
  {/if}
  <div class="row">
    {#if pair.photoHashes && !bends}
      <ActionButton id="find-more" look="button small grow">Find more</ActionButton>
    {/if}
    <ActionButton id="split" look="button small grow">Split</ActionButton>
    <ActionButton id="delete-structure" look="button small grow">Dissolve</ActionButton>
  </div>
</Section>
{#if fitted && !bends}
  <Section title="Residuals"><Histogram {pair} {label} {fitted} /></Section>
  <Section title={MODEL_HEADINGS[model]}>
    <ModelNumbers {model} parameters={fitted.parameters} />
    {#if canWarp(pair)}
      <Segmented
        label="Warp preview"
        choices={WARPS}
        value={layout.warp}
        choose={(mode) => (layout.warp = mode)}
      />
    {:else if model === "fundamental"}
      <ActionButton id="epipolar-lines" look="button small">Epipolar lines</ActionButton>
    {/if}
    {#if pictures.length > 0}
      <div class="row" role="group" aria-label="Export a picture">
        <span class="muted grow">Pictures</span>
        {#each pictures as [id, title] (id)}
          <ActionButton {id} look="button small">{title}</ActionButton>
        {/each}
      </div>
    {/if}
  </Section>
  {#if motion}
    <Section title="Motion"><MotionDetails {pair} {label} {motion} /></Section>
  {:else if motionMissing}
    <Section title="Motion"><p class="muted">No motion. {motionMissing}</p></Section>
  {/if}
{/if}

<style>
  .flag {
    gap: 8px;
    padding: 6px 8px;
    border-radius: 6px;
    background: var(--warning-wash);
  }
</style>
