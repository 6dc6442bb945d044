<!-- The masks of one photo, as a tint and as outlines, and the strokes that correct them. -->
<script lang="ts">
  import { OUTLIER } from "../../core/project/document.ts";
  import { ringsPath, strokePath } from "../../core/project/paint-paths.ts";
  import { MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";
  import type { View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { maskBrush } from "../tools/painting.ts";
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
  const isPainting = $derived(toolbox.tool === maskBrush);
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
    [
      ...(isPainting ? pair.document.maskStrokes : tint > 0 ? masks.freshStrokes : []),
      ...(isPainting && pointing.stroke ? [pointing.stroke] : []),
    ].filter((it) => it.view === view && (it.label === OUTLIER || legend.shows(it.label))),
  );
</script>

<OnPhoto projection={pair.viewport.projections[view]}>
  <g class="masks" class:stale={masks.areStale} fill-rule="evenodd">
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
        <path
          class="painted"
          d={strokePath(stroke)}
          stroke={stroke.label === OUTLIER ? MARKER_EDGE_COLOUR : legend.of(stroke.label).colour}
          stroke-width={2 * stroke.radius}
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
