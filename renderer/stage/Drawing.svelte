<!-- Vector shapes in the stage's coordinates, cut off at the edges of `box`. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Box } from "../state/projection.ts";

  const { box, children }: { box: Box; children: Snippet } = $props();
</script>

<svg
  aria-hidden="true"
  viewBox="{box.left} {box.top} {box.width} {box.height}"
  width={box.width}
  height={box.height}
  style:left="{box.left}px"
  style:top="{box.top}px"
>
  {@render children()}
</svg>

<style>
  svg {
    position: absolute;
    fill: none;
    stroke-linejoin: round;
    pointer-events: none;
  }
</style>
