<!-- The photos with all that is drawn on them. It hands the pointer to the tool in use. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import type { View } from "../../core/geometry/views.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { pan } from "../tools/pan.ts";
  import { rowUnder, type Gesture, type Pointer } from "../tools/tool.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Inspector from "./Inspector.svelte";
  import Magnifier from "./Magnifier.svelte";
  import Markers from "./Markers.svelte";
  import Overlay from "./Overlay.svelte";
  import Pane from "./Pane.svelte";
  import { selectedScene, shownScene } from "./scene.ts";
  import { linksOf, wantsMasks } from "./layers.ts";
  import { followWheel } from "./wheel.ts";

  const { pair, caption }: { pair: EditedPair; caption: Snippet<[View]> } = $props();

  const { viewport, pointing } = $derived(pair);
  const tool = $derived(toolbox.toolFor(pair));
  /** Markers recede while masks are painted, since their edges are what the user must see. */
  const markerShare = $derived(toolbox.chosenFor(pair).paintsMasks ? 0.3 : 1);
  const aim = $derived(pointing.dragged ?? (tool.magnifies ? pointing.cursor : null));
  const aimedPhoto = $derived(aim && pair.photoIn(aim.view));

  $effect(() => (wantsMasks() ? pair.masks.follow() : undefined));

  // A warp is drawn on the second photo.
  $effect(() => void (layout.warp && viewport.turnTo(1)));

  // After a flip the pointer is over the other photo, though it has not moved.
  $effect(() => {
    const [{ shown }, cursor] = [viewport, untrack(() => pointing.cursor)];
    if (!cursor || shown.includes(cursor.view)) return;
    const [from, to] = untrack(() => [cursor.view, shown[0]].map((it) => viewport.projections[it]));
    pointing.cursor = { view: shown[0], point: to.toPhoto(from.toScreen(cursor.point)) };
  });

  /** A drag belongs to the pane in which it began. */
  let drag: { gesture: Gesture; view: View } | null = null;

  function pointerOf(event: MouseEvent & { currentTarget: HTMLElement }): Pointer {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const screen = { x: event.clientX - left, y: event.clientY - top };
    const view = drag?.view ?? viewport.viewAt(screen);
    return { view, screen, point: viewport.projections[view].toPhoto(screen), mode: modeOf(event) };
  }

  function hover(pointer: Pointer | null): void {
    pointing.cursor = pointer;
    pointing.row = pointer && !drag && tool.hovers ? rowUnder(pair, pointer) : null;
  }

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (drag) return;
    const pointer = pointerOf(event);
    const gesture = (event.button === 0 ? tool : pan).press(pair, pointer);
    if (!gesture) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = { gesture, view: pointer.view };
    pointing.isDragging = true;
  }

  function move(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const pointer = pointerOf(event);
    drag?.gesture.move(pointer);
    hover(pointer);
  }

  function end(how: "finish" | "cancel"): void {
    const gesture = drag?.gesture;
    drag = null;
    pointing.isDragging = false;
    gesture?.[how]?.();
  }

  /** Escape cancels a drag. No other key may edit the document during one. */
  function interrupt(event: KeyboardEvent): void {
    if (!drag || ["[", "]", " "].includes(event.key)) return;
    event.stopPropagation();
    if (event.key === "Escape") end("cancel");
  }

  function measure(element: HTMLElement): () => void {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      viewport.size = { width: contentRect.width, height: contentRect.height };
    });
    observer.observe(element);
    return () => observer.disconnect();
  }
</script>

<svelte:window onkeydowncapture={interrupt} />

<div class="stage">
  <!-- The role hands every key to the app, which is why it takes the focus and the pointer. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div
    class="surface"
    role="application"
    aria-label="Photos and matches"
    tabindex="0"
    style:cursor={tool.cursor(pair)}
    bind:this={layout.stage}
    {@attach measure}
    onpointerdown={press}
    onpointermove={move}
    onpointerup={() => end("finish")}
    onpointercancel={() => end("cancel")}
    onpointerleave={() => hover(null)}
    oncontextmenu={(event) => event.preventDefault()}
    onwheel={(event) => {
      event.preventDefault();
      followWheel(pair, pointerOf(event), event);
    }}
  >
    {#each viewport.views as view (view)}
      <!-- A photo that is flipped away stays loaded. -->
      <div style:visibility={viewport.shown.includes(view) ? null : "hidden"}>
        <Pane {pair} {view} />
      </div>
    {/each}
    {#if layout.markers || linksOf(pair)}
      <Markers
        {pair}
        scene={shownScene(pair)}
        opacity={layout.markers ? preferences.opacity.markers * markerShare : 0}
      />
    {/if}
    {#if !pair.selection.isEmpty}<Markers
        {pair}
        scene={selectedScene(pair)}
        opacity={markerShare}
      />{/if}
    <Overlay {pair} />
  </div>
  {#each viewport.shown as view (view)}
    {@render caption(view)}
  {/each}
  {#if pair.inspectedRow !== null}
    <Inspector {pair} row={pair.inspectedRow} />
  {/if}
  {#if aim && aimedPhoto}
    <Magnifier {pair} place={aim} photo={aimedPhoto} />
  {/if}
</div>

<style>
  .stage,
  .surface {
    position: absolute;
    inset: 0;
    overflow: hidden;
  }

  .surface {
    background: var(--line);
    outline: none;
    touch-action: none;
  }
</style>
