<!-- A pair in the overview: its first photo, or a plain ground, with a sample of its inliers. -->
<script lang="ts">
  import { counted, whole } from "../../core/counting.ts";
  import { MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";
  import { pointSet } from "../../core/points.ts";
  import type { FolderEntry, PairSummary } from "../../host/server/contract.ts";
  import PairStatus from "../controls/PairStatus.svelte";
  import Thumbnail from "../controls/Thumbnail.svelte";
  import { photoFrame, plainFrame } from "../state/projection.ts";
  import { summaryOf } from "../state/entry-summary.svelte.ts";
  import { withoutFlags } from "../without-flags.ts";

  const { entry, open }: { entry: FolderEntry; open: () => void } = $props();

  const summary = summaryOf(() => entry);
  const photo = $derived(summary.current?.photo);
  const structures = $derived(summary.current?.structures ?? []);
  const problem = $derived(withoutFlags(entry.failure ?? summary.current?.problem ?? ""));
  const frame = $derived(
    photo
      ? photoFrame(photo)
      : plainFrame(pointSet(Float64Array.from(structures.flatMap(({ dots }) => dots)), 2)),
  );

  /** A line of no length with round ends is a dot. */
  const pathOf = (dots: readonly number[]): string =>
    dots.map((value, at) => (at % 2 === 0 ? `M${value}` : ` ${value}h0`)).join("");

  function inWords({ labelSource, structures, doubtful, rows }: PairSummary): string {
    if (structures.length === 0) {
      return labelSource === "none" ? "Not labelled yet" : "No structures";
    }
    const found = counted(structures.length, "structure");
    if (labelSource === "file") return `${found}, from the file`;
    return `${found}, ${whole(doubtful)} of ${whole(rows)} in doubt`;
  }
</script>

<button class="choice card" type="button" onclick={open}>
  <span class="picture">
    {#if photo}<Thumbnail id={entry.id} stamp={summary.current?.stamp} --fit="contain" />{/if}
    <svg aria-hidden="true" viewBox="{frame.left} {frame.top} {frame.width} {frame.height}">
      {#each structures as { colour, dots }, index (index)}
        <path d={pathOf(dots)} stroke={MARKER_EDGE_COLOUR} stroke-width="5" stroke-opacity="0.6" />
        <path d={pathOf(dots)} stroke={colour} stroke-width="3.5" />
      {/each}
    </svg>
  </span>
  <span class="row">
    <span class="clipped grow">{entry.title}</span>
    <PairStatus {entry} isEdited={summary.current?.isEdited} />
  </span>
  <span class="detail" class:muted={!problem} class:problem>
    {problem || (summary.current ? inWords(summary.current) : "Reading…")}
  </span>
</button>

<style>
  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
    padding: 6px;
    outline-offset: -2px;
  }

  .picture {
    position: relative;
    display: block;
    aspect-ratio: 4 / 3;
    border-radius: 5px;
    background: var(--sunken);
  }

  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    stroke-linecap: round;
  }

  path {
    vector-effect: non-scaling-stroke;
  }

  .detail {
    font-size: 12px;
    overflow-wrap: anywhere;
  }

  .problem {
    color: var(--warning);
  }
</style>
