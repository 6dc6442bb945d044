<!-- A label's marker, as it is drawn on the photos. -->
<script lang="ts">
  import { shapeOf } from "../../core/project/palette.ts";

  const { entry, size = 16 }: { entry: { label: number; colour: string }; size?: number } =
    $props();
</script>

<svg aria-hidden="true" width={size} height={size} viewBox="-1.6 -1.6 3.2 3.2">
  <polygon
    points={shapeOf(entry.label).join(" ")}
    fill={entry.colour}
    stroke="rgb(0 0 0 / 45%)"
    stroke-width="0.3"
    paint-order="stroke"
  />
</svg>
