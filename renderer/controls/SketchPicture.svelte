<!-- A pair's first photo, or a plain ground, with a dot for each of a sample of its inliers. -->
<script lang="ts">
  import { MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";
  import type { OverviewEntry } from "../../host/server/api/contract.ts";
  import { pointSet } from "../../core/points.ts";
  import { photoFrame, plainFrame } from "../stage/projection.ts";
  import Thumbnail from "./Thumbnail.svelte";

  const { entry }: { entry: OverviewEntry } = $props();

  const { photo, structures } = $derived(entry.sketch);
  const frame = $derived(
    photo
      ? photoFrame(photo)
      : plainFrame(pointSet(Float64Array.from(structures.flatMap(({ places }) => places)), 2)),
  );

  /** A line of no length with round ends is a dot. */
  const dots = (places: readonly number[]): string =>
    places.map((value, at) => (at % 2 === 0 ? `M${value}` : ` ${value}h0`)).join("");
</script>

<span class="picture">
  {#if photo}<Thumbnail id={entry.id} --fit="contain" />{/if}
  <svg aria-hidden="true" viewBox="{frame.left} {frame.top} {frame.width} {frame.height}">
    {#each structures as { colour, places }, index (index)}
      <path d={dots(places)} stroke={MARKER_EDGE_COLOUR} stroke-width="5" stroke-opacity="0.6" />
      <path d={dots(places)} stroke={colour} stroke-width="3.5" />
    {/each}
  </svg>
</span>

<style>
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
</style>
