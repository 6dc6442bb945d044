<!-- A path with a dark edge, so that it shows on any photo. -->
<script lang="ts">
  import { MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";

  interface Props {
    path: string;
    /** What it is, as a class: "outline", "prediction". */
    kind: string;
    colour?: string;
    width?: number;
    dashed?: boolean;
    /** The opacity of its inside. */
    tint?: number;
    opacity?: number;
  }

  const {
    path,
    kind,
    colour = "#fff",
    width = 1.5,
    dashed = false,
    tint = 0,
    opacity = 1,
  }: Props = $props();
</script>

<path
  d={path}
  stroke={MARKER_EDGE_COLOUR}
  stroke-width={width + 1.5}
  stroke-opacity={0.4 * opacity}
/>
<path
  class={kind}
  d={path}
  stroke={colour}
  stroke-width={width}
  stroke-opacity={opacity}
  stroke-dasharray={dashed ? "5 4" : undefined}
  fill={tint > 0 ? colour : undefined}
  fill-opacity={tint}
/>
