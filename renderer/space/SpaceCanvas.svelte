<!-- The point cloud and its cameras. Dragging orbits it, and it shares the photos' selection. -->
<script lang="ts">
  import { getAbortSignal, untrack } from "svelte";
  import type { Size } from "../../core/image.ts";
  import type { Cloud } from "../../core/motion/triangulate.ts";
  import type { Vector } from "../../core/geometry/rotation.ts";
  import { pointOf } from "../../core/geometry/views.ts";
  import { ARROW_KEYS, directionOf } from "../actions/keys.ts";
  import Segmented from "../controls/Segmented.svelte";
  import type { ScreenPoint } from "../state/projection.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { loadSmallPhoto, type SmallPhoto } from "./small-photo.ts";
  import { SpaceView } from "./space-view.ts";
  import {
    type Frustum,
    gridUnder,
    pointAt,
    type ViewAngle,
    viewDirection,
    viewpointFor,
  } from "./framing.ts";

  interface Props {
    pair: EditedPair;
    cloud: Cloud;
    /** The points to keep in sight. */
    framedPoints: readonly Vector[];
    frusta: readonly Frustum[];
    fail(): void;
  }

  const { pair, cloud, framedPoints, frusta, fail }: Props = $props();

  /** CSS pixels: how near a point a click must be, and how far the pointer may move during it. */
  const PICK_RADIUS = 10;
  const CLICK_TOLERANCE = 4;
  /** Radians for each press of an arrow key. */
  const ORBIT_STEP = 0.1;
  const VIEWPOINTS = [
    ["oblique", "Oblique"],
    ["above", "From above"],
    ["front", "From the front"],
  ] as const;

  const COLOURINGS = [
    ["photo", "Photo"],
    ["structures", "Structures"],
  ] as const;

  let photos = $state.raw<readonly (SmallPhoto | null)[]>([]);
  let view = $state.raw<SpaceView | null>(null);
  let size = $state.raw<Size | null>(null);
  let drawn = $state(0);
  let press = $state.raw<{ from: ScreenPoint; to: ScreenPoint; isBox: boolean } | null>(null);

  const { labels } = $derived(pair.document);
  const { entries } = $derived(pair.legend);
  const states = $derived.by(() => {
    const [{ shows }, { mask }] = [pair.legend, pair.selection];
    return Uint8Array.from(cloud.rows, (row) => (shows(labels[row]) ? 1 + mask[row] : 0));
  });
  const [first, second] = $derived([pair.photoIn(0), pair.photoIn(1)]);
  const shownPhotos = $derived(layout.spaceColours === "photo" ? photos : []);
  const extent = $derived([...framedPoints, ...frusta.flatMap(({ lines }) => lines)]);
  const hasSize = $derived(size !== null);
  const highlighted = $derived(
    pair.pointing.row === null ? -1 : cloud.rows.indexOf(pair.pointing.row),
  );

  function open(canvas: HTMLCanvasElement): (() => void) | undefined {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.height > 0) size = { width: contentRect.width, height: contentRect.height };
    });
    try {
      const opened = (view = new SpaceView(canvas, () => drawn++));
      observer.observe(canvas);
      canvas.addEventListener("webglcontextlost", fail);
      return () => {
        canvas.removeEventListener("webglcontextlost", fail);
        observer.disconnect();
        opened.dispose();
      };
    } catch {
      fail();
      return undefined;
    }
  }

  function lookFrom(angle: ViewAngle): void {
    if (size) view?.setViewpoint(viewpointFor(extent, viewDirection(angle, framedPoints), size));
  }

  const channelsOf = (hex: string): number[] =>
    [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

  // Without a photo that can be read, the points keep their structures' colours.
  $effect(() => {
    const signal = getAbortSignal();
    const loading = [first, second].map((it) => it && loadSmallPhoto(it).catch(() => null));
    void Promise.all(loading).then((loaded) => signal.aborted || (photos = loaded));
  });
  $effect(() => void (size && view?.resize(size)));
  $effect(() => {
    const colours = Object.fromEntries(entries.map((it) => [it.label, channelsOf(it.colour)]));
    const [photo, { points }, { rows }, labelOf] = [shownPhotos[0], pair.document, cloud, labels];
    const colourOf = (index: number): number[] =>
      photo ? photo.colourAt(pointOf(points, rows[index], 0)) : colours[labelOf[rows[index]]];
    const markerSize = Math.min(8, Math.max(2.5, 300 / Math.sqrt(rows.length)));
    view?.showPoints(cloud.positions, colourOf, markerSize);
    view?.showStates(untrack(() => states));
  });
  $effect(() => view?.showStates(states));
  $effect(() => {
    const pictures = shownPhotos.map((photo) => photo?.image);
    view?.showSurroundings(frusta, pictures, gridUnder(extent));
  });

  /** An edit leaves the eye where the user put it, unless the scene's median depth has changed much. */
  let framedDepth = 0;
  $effect(() => {
    const depth = framedPoints[framedPoints.length >> 1][2];
    if (!hasSize || Math.abs(Math.log(depth / framedDepth)) < Math.log(1.5)) return;
    framedDepth = depth;
    untrack(() => lookFrom("oblique"));
  });

  /** Reads `drawn`, so that what is placed by it follows the eye. */
  function onScreen(point: Vector): ScreenPoint | null {
    return drawn > 0 && view ? view.project(point) : null;
  }

  function visiblePoints(): (ScreenPoint & { row: number })[] {
    return Array.from(cloud.rows).flatMap((row, index) => {
      const position = states[index] > 0 && onScreen(pointAt(cloud, index));
      return position ? [{ ...position, row }] : [];
    });
  }

  function pointerPosition({ offsetX, offsetY }: PointerEvent): ScreenPoint {
    return { x: offsetX, y: offsetY };
  }

  function begin(event: PointerEvent): void {
    if (event.button !== 0 || !view) return;
    const isBox = modeOf(event) !== "replace";
    view.canOrbit = !isBox;
    if (isBox) (event.target as Element).setPointerCapture(event.pointerId);
    press = { from: pointerPosition(event), to: pointerPosition(event), isBox };
  }

  function finish(event: PointerEvent): void {
    if (!press) return;
    const [{ from, isBox }, to] = [press, pointerPosition(event)];
    end();
    const distanceToPointer = ({ x, y }: ScreenPoint): number => Math.hypot(x - to.x, y - to.y);
    const isInside = ({ x, y }: ScreenPoint): boolean =>
      (x - from.x) * (x - to.x) <= 0 && (y - from.y) * (y - to.y) <= 0;
    const isClick = distanceToPointer(from) <= CLICK_TOLERANCE;
    if (!isClick && !isBox) return;
    const picked = isClick
      ? visiblePoints()
          .filter((position) => distanceToPointer(position) <= PICK_RADIUS)
          .sort((a, b) => distanceToPointer(a) - distanceToPointer(b))
          .slice(0, 1)
      : visiblePoints().filter(isInside);
    pair.selection.pick(
      picked.map(({ row }) => row),
      modeOf(event),
    );
  }

  function end(): void {
    press = null;
    if (view) view.canOrbit = true;
  }

  function orbitByKey(event: KeyboardEvent): void {
    if (!ARROW_KEYS.includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const [right, down] = directionOf(event.key);
    view?.orbit(ORBIT_STEP * right, ORBIT_STEP * down);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="surface"
  role="application"
  aria-label="Matches in space"
  aria-busy={drawn === 0}
  tabindex="0"
  onpointerdowncapture={begin}
  onpointermove={(event) => press?.isBox && (press = { ...press, to: pointerPosition(event) })}
  onpointerup={finish}
  onpointercancel={end}
  onkeydown={orbitByKey}
>
  <canvas {@attach (canvas) => untrack(() => open(canvas))}></canvas>
  <svg aria-hidden="true">
    {#each frusta as { name, apex }, index (name)}
      {@const position = onScreen(apex)}
      {#if position}
        {@const isLeft = position.x < (onScreen(frusta[1 - index].apex)?.x ?? 0)}
        <text x={position.x} y={position.y + 15} text-anchor={isLeft ? "end" : "start"}>
          {name}
        </text>
      {/if}
    {/each}
    {#if highlighted >= 0}
      {@const position = onScreen(pointAt(cloud, highlighted))}
      {#if position}<circle cx={position.x} cy={position.y} r="9" />{/if}
    {/if}
    {#if press?.isBox}
      {@const { from, to } = press}
      <path d="M{from.x} {from.y}H{to.x}V{to.y}H{from.x}Z" />
    {/if}
  </svg>
</div>
<div class="row controls">
  <div class="row" role="group" aria-label="Viewpoint">
    {#each VIEWPOINTS as [angle, title] (angle)}
      <button class="button small" onclick={() => lookFrom(angle)}>{title}</button>
    {/each}
  </div>
  {#if photos[0]}
    <Segmented
      label="Colours of the points"
      choices={COLOURINGS}
      value={layout.spaceColours}
      choose={(colours) => (layout.spaceColours = colours)}
    />
  {/if}
</div>

<style>
  .surface {
    position: absolute;
    inset: 38px 0 0;
  }

  canvas,
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  svg {
    pointer-events: none;
  }

  text {
    fill: var(--text);
    font-size: 11px;
  }

  circle,
  path {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }

  .controls {
    position: absolute;
    inset: 0 0 auto;
    height: 38px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    gap: 12px;
    font-size: 12px;
  }
</style>
