<!-- Within a drawing, shapes in a photo's own pixels. The browser moves them with the view. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Projection } from "../state/projection.ts";

  const { projection, children }: { projection: Projection; children: Snippet } = $props();

  const { origin, scale } = $derived(projection);
</script>

<g transform="translate({origin.x} {origin.y}) scale({scale})">
  {@render children()}
</g>
