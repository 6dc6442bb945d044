<!-- The cloud and its cameras. It turns under the pointer, and shares the photos' selection. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Size } from "../../core/image.ts";
  import type { Cloud } from "../../core/motion/cloud.ts";
  import type { Vector } from "../../core/motion/rotation.ts";
  import { ARROW_KEYS, directionOf } from "../actions/keys.ts";
  import type { ScreenPoint } from "../stage/projection.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { modeOf } from "../state/selection.svelte.ts";
  import { SpaceView } from "./space-view.ts";
  import { ANGLES, type Frustum, pointAt, standpointFor } from "./staging.ts";

  interface Props {
    pair: EditedPair;
    cloud: Cloud;
    /** The points to keep in sight. */
    bulk: readonly Vector[];
    frusta: readonly Frustum[];
    fail(): void;
  }

  const { pair, cloud, bulk, frusta, fail }: Props = $props();

  /** In CSS pixels: how near a click must come, and how far it may slip. */
  const REACH = 10;
  const SLIP = 4;
  /** Radians for each press of an arrow key. */
  const TURN = 0.1;
  const VIEWPOINTS = [
    ["aslant", "Aslant"],
    ["above", "From above"],
    ["front", "From the front"],
  ] as const;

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
  const hasSize = $derived(size !== null);
  const lit = $derived(pair.pointing.row === null ? -1 : cloud.rows.indexOf(pair.pointing.row));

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

  function lookFrom(angle: keyof typeof ANGLES): void {
    const points = [...bulk, ...frusta.flatMap(({ lines }) => lines)];
    if (size) view?.standAt(standpointFor(points, ANGLES[angle], size));
  }

  $effect(() => void (size && view?.resize(size)));
  $effect(() => {
    const colours = Object.fromEntries(entries.map(({ label, colour }) => [label, colour]));
    const markerSize = Math.min(7, Math.max(2.5, 260 / Math.sqrt(cloud.rows.length)));
    view?.showPoints(cloud.positions, (index) => colours[labels[cloud.rows[index]]], markerSize);
    view?.showStates(untrack(() => states));
  });
  $effect(() => view?.showStates(states));
  $effect(() => view?.showCameras(frusta));

  /** An edit leaves the eye where the user put it, unless the scene has moved away from under it. */
  let framedDepth = 0;
  $effect(() => {
    const depth = bulk[bulk.length >> 1][2];
    if (!hasSize || Math.abs(Math.log(depth / framedDepth)) < Math.log(1.5)) return;
    framedDepth = depth;
    untrack(() => lookFrom("aslant"));
  });

  /** Reads `drawn`, so that what is placed by it follows the eye. */
  function onScreen(point: Vector): ScreenPoint | null {
    return drawn > 0 && view ? view.placeOnScreen(point) : null;
  }

  function placesInSight(): (ScreenPoint & { row: number })[] {
    return Array.from(cloud.rows).flatMap((row, index) => {
      const place = states[index] > 0 && onScreen(pointAt(cloud, index));
      return place ? [{ ...place, row }] : [];
    });
  }

  function placeOf({ offsetX, offsetY }: PointerEvent): ScreenPoint {
    return { x: offsetX, y: offsetY };
  }

  function begin(event: PointerEvent): void {
    if (event.button !== 0 || !view) return;
    const isBox = modeOf(event) !== "replace";
    view.isTurnable = !isBox;
    if (isBox) (event.target as Element).setPointerCapture(event.pointerId);
    press = { from: placeOf(event), to: placeOf(event), isBox };
  }

  function finish(event: PointerEvent): void {
    if (!press) return;
    const [{ from, isBox }, to] = [press, placeOf(event)];
    end();
    const away = ({ x, y }: ScreenPoint): number => Math.hypot(x - to.x, y - to.y);
    const isInside = ({ x, y }: ScreenPoint): boolean =>
      (x - from.x) * (x - to.x) <= 0 && (y - from.y) * (y - to.y) <= 0;
    const isClick = away(from) <= SLIP;
    if (!isClick && !isBox) return;
    const caught = isClick
      ? placesInSight()
          .filter((place) => away(place) <= REACH)
          .sort((a, b) => away(a) - away(b))
          .slice(0, 1)
      : placesInSight().filter(isInside);
    pair.selection.pick(
      caught.map(({ row }) => row),
      modeOf(event),
    );
  }

  function end(): void {
    press = null;
    if (view) view.isTurnable = true;
  }

  function turnByKey(event: KeyboardEvent): void {
    if (!ARROW_KEYS.includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const [right, down] = directionOf(event.key);
    view?.turn(TURN * right, TURN * down);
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
  onpointermove={(event) => press?.isBox && (press = { ...press, to: placeOf(event) })}
  onpointerup={finish}
  onpointercancel={end}
  onkeydown={turnByKey}
>
  <canvas {@attach (canvas) => untrack(() => open(canvas))}></canvas>
  <svg aria-hidden="true">
    {#each frusta as { name, apex }, index (name)}
      {@const place = onScreen(apex)}
      {#if place}
        {@const isLeft = place.x < (onScreen(frusta[1 - index].apex)?.x ?? 0)}
        <text x={place.x} y={place.y + 15} text-anchor={isLeft ? "end" : "start"}>{name}</text>
      {/if}
    {/each}
    {#if lit >= 0}
      {@const place = onScreen(pointAt(cloud, lit))}
      {#if place}<circle cx={place.x} cy={place.y} r="9" />{/if}
    {/if}
    {#if press?.isBox}
      {@const { from, to } = press}
      <path d="M{from.x} {from.y}H{to.x}V{to.y}H{from.x}Z" />
    {/if}
  </svg>
</div>
<div class="row viewpoints" role="group" aria-label="Viewpoint">
  {#each VIEWPOINTS as [angle, title] (angle)}
    <button class="button small" onclick={() => lookFrom(angle)}>{title}</button>
  {/each}
</div>

<style>
  .surface,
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

  .viewpoints {
    position: absolute;
    top: 8px;
    left: 8px;
    gap: 4px;
  }
</style>
