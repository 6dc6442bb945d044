<!-- The masks of one photo, as a tint and as outlines, and the strokes that they do not show yet. -->
<script lang="ts">
  import { areaPath, ringsPath, strokePath } from "../../core/project/paint-paths.ts";
  import { defaultColour, MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";
  import type { View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import OnPhoto from "./OnPhoto.svelte";
  import EdgedPath from "./EdgedPath.svelte";
  import { isOutlined, tintOf } from "./layers.ts";

  interface Props {
    pair: EditedPair;
    view: View;
    /** Under a warp only the warped plane is outlined, and nothing is tinted. */
    isWarped: boolean;
  }

  const { pair, view, isWarped }: Props = $props();

  /** The opacity of the others while one structure is pointed at. */
  const FADED = 0.25;

  const { masks, legend, pointing } = $derived(pair);
  const isPainting = $derived(!!toolbox.tool.paintsMasks);
  const tint = $derived(isWarped ? 0 : tintOf(pair, view));
  const outlines = $derived(masks.outlinesIn(view));
  const paths = $derived(outlines.map(({ label, rings }) => ({ label, path: ringsPath(rings) })));
  const shown = $derived(
    paths.filter(({ label }) => (isWarped ? label === pair.structure?.label : legend.shows(label))),
  );
  const highlighted = $derived.by(() => {
    const { spotlight } = pointing;
    const { labels } = pair.document;
    const label = spotlight?.length ? labels[spotlight[0]] : null;
    return spotlight?.every((row) => labels[row] === label) ? label : null;
  });
  const strokes = $derived(
    [...masks.pendingStrokes, ...(isPainting && pointing.stroke ? [pointing.stroke] : [])].filter(
      (stroke) => stroke.view === view,
    ),
  );

  function colourOf(label: number): string {
    const entry = legend.of(label);
    if (label === 0 || entry.kind === "background") return MARKER_EDGE_COLOUR;
    return entry.label === label ? entry.colour : defaultColour(label);
  }
</script>

<OnPhoto projection={pair.viewport.projections[view]}>
  <g
    class="masks"
    class:stale={masks.areStale}
    aria-busy={masks.pendingStrokes.length > 0}
    fill-rule="evenodd"
  >
    {#each shown as { label, path } (label)}
      {@const colour = masks.colourOf(label)}
      {@const opacity = highlighted === null || highlighted === label ? 1 : FADED}
      {#if tint > 0 && legend.of(label).kind !== "background"}
        <path class="mask" d={path} fill={colour} fill-opacity={tint * opacity} />
      {/if}
      {#if preferences.outlines && isOutlined(pair, label)}
        {@const width = label === pair.structure?.label ? 2.25 : 1.5}
        <EdgedPath
          {path}
          kind="outline"
          {colour}
          {width}
          opacity={opacity * preferences.opacity.outlines}
        />
      {/if}
    {/each}
  </g>
  {#if strokes.length > 0}
    <g opacity="0.5" stroke-linecap="round">
      {#each strokes as stroke, index (index)}
        {@const [area, photo] = [stroke.filled?.[view], pair.document.photos[view]]}
        {#if area && photo}
          <path
            class="filled"
            d={areaPath(area)}
            fill={colourOf(stroke.label)}
            transform="translate(-0.5 -0.5) scale({photo.width / area.width} {photo.height /
              area.height})"
          />
        {/if}
        <path
          class="painted"
          d={strokePath(stroke)}
          fill={stroke.tool === "polygon" ? colourOf(stroke.label) : "none"}
          stroke={colourOf(stroke.label)}
          stroke-width={stroke.tool === "polygon" || stroke.tool === "box" ? 0 : 2 * stroke.radius}
        />
      {/each}
    </g>
  {/if}
</OnPhoto>

<style>
  .masks :global(path) {
    vector-effect: non-scaling-stroke;
  }
</style>
