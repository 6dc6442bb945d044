<!-- Hatches what is ignored of a photo, with the stroke that is adding to it or erasing it. -->
<script lang="ts">
  import { areaPath, strokePath } from "../../core/project/paint-paths.ts";
  import { HATCHING } from "../../core/project/palette.ts";
  import type { View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { ignoreBrush } from "../tools/painting.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Drawing from "./Drawing.svelte";
  import OnPhoto from "./OnPhoto.svelte";
  import type { Box } from "../state/projection.ts";

  const { pair, view, box }: { pair: EditedPair; view: View; box: Box } = $props();

  const id = $props.id();
  const area = $derived(pair.document.ignored[view]);
  const path = $derived(area && areaPath(area));
  const frame = $derived(pair.viewport.frames[view]);
  const { stroke } = $derived(pair.pointing);
  const live = $derived(toolbox.tool === ignoreBrush && stroke?.view === view ? stroke : null);
  const { pitch, line, ground, opacity } = HATCHING;
</script>

{#if area || live}
  <Drawing {box}>
    <pattern
      id="{id}-hatching"
      width={pitch}
      height={pitch}
      patternUnits="userSpaceOnUse"
      patternTransform="rotate(45)"
    >
      <rect width={pitch} height={pitch} fill={ground} />
      <rect width={pitch / 5} height={pitch} fill={line} />
    </pattern>
    <mask id="{id}-area">
      <OnPhoto projection={pair.viewport.projections[view]}>
        {#if area}
          {@const cell = [frame.width / area.width, frame.height / area.height]}
          <path
            class="ignored"
            d={path}
            transform="translate(-0.5 -0.5) scale({cell})"
            fill="#fff"
          />
        {/if}
        {#if live}
          <path
            d={strokePath(live)}
            stroke={live.label > 0 ? "#fff" : "#000"}
            stroke-width={2 * live.radius}
            stroke-linecap="round"
          />
        {/if}
      </OnPhoto>
    </mask>
    <rect
      x={box.left}
      y={box.top}
      width={box.width}
      height={box.height}
      fill="url(#{id}-hatching)"
      fill-opacity={opacity}
      mask="url(#{id}-area)"
    />
  </Drawing>
{/if}
