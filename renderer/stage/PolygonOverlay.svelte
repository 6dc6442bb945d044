<!-- The polygon that is being drawn, and the edge that the next click would add. -->
<script lang="ts">
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { PolygonDraft } from "../state/polygon-draft.svelte.ts";
  import { PICK_RADIUS } from "../tools/tool.ts";
  import EdgedPath from "./EdgedPath.svelte";
  import { circle, polyline } from "./paths.ts";

  const { pair, draft }: { pair: EditedPair; draft: PolygonDraft } = $props();

  const projection = $derived(pair.viewport.projections[draft.view]);
  const { cursor } = $derived(pair.pointing);
  const next = $derived(
    cursor?.view === draft.view ? draft.edgeTo(cursor.point, cursor.mode === "add") : [],
  );
  const [outline, edge, corners] = $derived(
    [draft.outline, next, draft.corners].map((points) =>
      points.map((point) => projection.toScreen(point)),
    ),
  );
  const radiusAt = (at: number): number => (at === 0 && draft.isClosable ? PICK_RADIUS / 2 : 2);
</script>

<EdgedPath kind="polygon" path={polyline(outline)} width={1.5} />
{#if edge.length > 0}<EdgedPath kind="next-edge" path={polyline(edge)} width={1} />{/if}
<EdgedPath kind="corners" path={corners.map((at, index) => circle(at, radiusAt(index))).join("")} />
