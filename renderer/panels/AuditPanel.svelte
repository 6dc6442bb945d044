<!-- Labels that are probably wrong. Nothing changes unless the user takes a suggestion. -->
<script lang="ts">
  import ArrowRight from "@lucide/svelte/icons/arrow-right";
  import { Virtualizer } from "virtua/svelte";
  import { counted, whole } from "../../core/counting.ts";
  import type { AuditFinding } from "../../core/project/audit.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import Swatch from "../controls/Swatch.svelte";
  import { AUDITED, settleFinding, startReview } from "../operations/reviewing.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Section from "./Section.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const TITLES: Record<AuditFinding["kind"], string> = {
    "against-mask": "Inliers that contradict the masks",
    "conflicting-repeat": "Repeats with conflicting labels",
    "far-inlier": "Inliers far from their model",
    "fitting-outlier": "Outliers that fit a model",
  };

  /** In CSS pixels, until one is measured. */
  const FINDING_HEIGHT = 60;

  const { findings } = $derived(pair.review);

  const reveal = (part: Element): void =>
    part.closest("section")?.scrollIntoView({ block: "nearest" });

  function show({ rows }: AuditFinding): void {
    pair.selection.pick(rows);
    pair.viewport.zoomTo(rows);
  }
</script>

{#snippet item(finding: AuditFinding)}
  {@const { rows, message, suggested } = finding}
  <div class="choice" aria-current={pair.selection.mask[rows[0]] === 1}>
    <button class="grow" onclick={() => show(finding)}>
      <span class="muted number">#{rows[0] + 1}</span>
      {message}
    </button>
    <div class="stack">
      {#if suggested !== null}
        {@const entry = pair.legend.of(suggested)}
        <button
          class="button small"
          aria-label="Assign to {entry.name}"
          data-tip="Assign to {entry.name}"
          onclick={() => settleFinding(pair, finding, suggested)}
        >
          <ArrowRight size={12} /><Swatch {entry} size={12} />{suggested}
        </button>
      {/if}
      <button
        class="button small"
        data-tip="The label is right: do not report it again"
        onclick={() => settleFinding(pair, finding, null)}
      >
        Keep
      </button>
    </div>
  </div>
{/snippet}

<Section title="Audit">
  {#snippet buttons()}
    {#if findings?.length}
      <button class="button small" onclick={() => startReview(pair, AUDITED)}>Step through</button>
    {/if}
    {#if findings}
      <button class="button small" onclick={() => (pair.review.isAuditing = false)}>Close</button>
    {:else}
      <ActionButton id="audit" look="button small">Run</ActionButton>
    {/if}
  {/snippet}
  <p class="muted" {@attach pair.review.isAuditing && reveal}>
    {#if findings}
      {counted(findings.length, "finding")}. The list follows your edits.
    {:else}
      Lists labels that are probably wrong. It changes nothing by itself.
    {/if}
  </p>
  {#each Object.entries(TITLES) as [kind, title] (kind)}
    {@const ofKind = findings?.filter((finding) => finding.kind === kind) ?? []}
    {#if ofKind.length > 0}
      <h3>{title} <span class="muted number">{whole(ofKind.length)}</span></h3>
      <div class="findings" role="list" aria-label={title}>
        <Virtualizer
          data={ofKind}
          itemSize={FINDING_HEIGHT}
          itemProps={() => ({ role: "listitem" })}
          children={item}
        />
      </div>
    {/if}
  {/each}
</Section>

<style>
  .findings {
    max-height: 40vh;
    margin: -4px -6px 0;
    overflow-y: auto;
  }

  .choice {
    padding: 4px 6px;
  }

  .choice .stack {
    gap: 3px;
  }

  .choice .button {
    gap: 2px;
    padding: 0 5px;
  }
</style>
