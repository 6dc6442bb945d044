<script lang="ts">
  import { hasTwoCameras } from "../../core/motion/calibration.ts";
  import Sidebar from "../panels/Sidebar.svelte";
  import SpacePane from "../space/SpacePane.svelte";
  import Stage from "../stage/Stage.svelte";
  import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import MatchTable from "../table/MatchTable.svelte";
  import Timeline from "../timeline/Timeline.svelte";
  import { ignoreBrush } from "../tools/painting.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Alerts from "./Alerts.svelte";
  import DemoGuide from "./DemoGuide.svelte";
  import IgnoreBar from "./IgnoreBar.svelte";
  import MaskBar from "./MaskBar.svelte";
  import PaneCaption from "./PaneCaption.svelte";
  import ReviewBar from "./ReviewBar.svelte";
  import SelectionBar from "./SelectionBar.svelte";
  import ToolRail from "./ToolRail.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const tool = $derived(toolbox.chosenFor(pair));
  const isReviewing = $derived(
    pair.review.row !== null || (!!pair.review.queue && pair.selection.isEmpty),
  );
  const showsSpace = $derived(layout.space && hasTwoCameras(pair.document));
  const showsMotion = $derived(showsSpace || (preferences.sidebar && layout.tab === "structures"));

  $effect(() => (showsMotion && !pair.isOpening ? pair.motion.follow() : undefined));
</script>

<ToolRail />
<div class="editor">
  <Alerts {pair} />
  <DemoGuide {pair} />
  {#if isReviewing}
    <ReviewBar {pair} />
  {:else if tool.paintsMasks}
    <MaskBar {pair} {tool} />
  {:else if tool === ignoreBrush}
    <IgnoreBar />
  {:else}
    <SelectionBar {pair} />
  {/if}
  <div class="photos">
    <Stage {pair}>
      {#snippet caption(view)}<PaneCaption {pair} {view} />{/snippet}
    </Stage>
  </div>
  {#if pair instanceof EditedClip}
    <Timeline clip={pair} />
  {/if}
  {#if showsSpace}
    <SpacePane {pair} />
  {/if}
  {#if layout.table}
    <MatchTable {pair} />
  {/if}
</div>
{#if preferences.sidebar}
  <Sidebar {pair} />
{/if}

<style>
  .editor {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    container: editor / inline-size;
  }

  .photos {
    position: relative;
    flex: 1;
    min-height: 120px;
  }
</style>
