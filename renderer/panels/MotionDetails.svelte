<!-- One structure's motion in words and numbers, and its angles to other planes. -->
<script lang="ts">
  import type { Motion, PoseSolution } from "../../core/motion/scene.ts";
  import { motionCaveats, vectorWords } from "../../core/motion/wording.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";

  const { pair, label, motion }: { pair: EditedPair; label: number; motion: Motion } = $props();

  /** The motion lags behind an edit, and may still name a plane that was merged away. */
  const exists = (plane: number): boolean => pair.legend.of(plane).label === plane;

  const angles = $derived(
    (pair.motion.found?.planeAngles ?? []).flatMap(({ labels, degrees }) =>
      labels.includes(label) && labels.every(exists)
        ? [{ other: labels[0] + labels[1] - label, degrees }]
        : [],
    ),
  );
  const isEstimate = $derived(pair.motion.found?.calibration?.source === "estimated");

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(JSON.stringify(motion));
    notices.tell("Copied the motion as JSON.");
  }
</script>

{#snippet figure(name: string, meaning: string, value: string)}
  <dt class="muted clipped" data-tip={meaning}>{name}</dt>
  <dd>{value.replaceAll("-", "−")}</dd>
{/snippet}

{#snippet vectors({ direction, normal }: PoseSolution)}
  {#if direction}
    {@render figure(
      "t",
      "Direction of translation: X₂ = R X₁ + t, with x right, y down and z forward",
      vectorWords(direction),
    )}
  {/if}
  {#if normal !== undefined}
    {@render figure(
      "Normal",
      "In the first camera's frame",
      normal ? vectorWords(normal) : "not determined",
    )}
  {/if}
{/snippet}

<div class="stack" role="group" aria-label="Motion">
  <p>
    {motion.words}
    {#if isEstimate}<span class="muted">The focal length is an estimate.</span>{/if}
  </p>
  {#each motionCaveats(motion) as doubt (doubt)}<p class="doubt">{doubt}</p>{/each}
  <div class="numbers">
    <dl class="number">
      {@render figure("Rotation", "The angle of R", `${motion.degrees.toFixed(2)}°`)}
      {@render vectors(motion)}
      {#each angles as { other, degrees } (other)}
        {@render figure(
          `To ${pair.legend.of(other).name}`,
          "The angle between the normals",
          `${degrees.toFixed(1)}°`,
        )}
      {/each}
    </dl>
    <button class="quiet small worded" onclick={copy}>Copy the motion</button>
  </div>
  {#if motion.alternative}
    <p>Second solution: {motion.alternative.words}</p>
    <div class="numbers"><dl class="number">{@render vectors(motion.alternative)}</dl></div>
  {/if}
</div>

<style>
  .stack {
    gap: 6px;
  }

  .doubt {
    color: var(--warning);
  }

  .numbers {
    padding: 2px;
    border-radius: 6px;
    background: var(--sunken);
    text-align: right;
  }

  dl {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 1px 8px;
    padding: 2px 8px 2px 6px;
    user-select: text;
  }

  dt {
    text-align: left;
  }
</style>
