<!-- The 3D view, with its notes. With nothing to show it closes, and says why. The WebGL canvas is loaded on first use. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { untrack } from "svelte";
  import { counted } from "../../core/counting.ts";
  import { bodiesInDepth, cloudOf, NO_COMMON_SCALE } from "../../core/motion/triangulate.ts";
  import { NO_ROTATION } from "../../core/geometry/rotation.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { listed } from "../wording.ts";
  import { framedPointsOf, GREY, type Frustum, frustumOf } from "./framing.ts";

  const { pair }: { pair: EditedPair } = $props();

  const CANNOT_DRAW =
    "The 3D view needs WebGL, which is off or has stopped here. Export the points as PLY to see them in another program.";

  const loading = import("./SpaceCanvas.svelte");
  let hasFailed = $state(false);

  const { found, fault } = $derived(pair.motion);
  const { points, labels, structures } = $derived(pair.document);
  const cloud = $derived(found && cloudOf({ points, labels }, found));
  const framedPoints = $derived(cloud ? framedPointsOf(cloud) : []);
  const bodies = $derived(found ? bodiesInDepth(found) : []);

  /**
   * Each rigid body gives the second camera another pose. It is drawn for the selected body, or the
   * first.
   */
  const frusta = $derived.by((): Frustum[] => {
    const body =
      bodies.find((members) => members.includes(pair.selection.label ?? 0)) ?? bodies.at(0);
    const [cameras, motion] = [found?.adjusted, body && pair.motion.of(body[0])];
    if (!cameras || !body || !motion) return [];
    const owner = bodies.length > 1 ? pair.legend.of(body[0]) : null;
    return [
      {
        name: "Camera 1",
        colour: GREY,
        ...frustumOf(cameras[0], { rotation: NO_ROTATION, direction: null }, framedPoints),
      },
      {
        name: owner ? `Camera 2, for ${owner.name}` : "Camera 2",
        colour: owner?.colour ?? GREY,
        ...frustumOf(cameras[1], motion, framedPoints),
      },
    ];
  });

  const hasDepth = $derived(framedPoints.length > 0);

  /** Why there is nothing to show. Null while that may still change by itself. */
  const obstacle = $derived.by(() => {
    if (hasFailed) return CANNOT_DRAW;
    if (hasDepth || pair.isOpening || pair.tracking) return null;
    if (structures.length === 0) return "There is no structure to show in 3D yet.";
    if (fault) return fault;
    if (!found || !pair.motion.isCurrent) return null;
    if (found.missing) return `${found.missing} The 3D view needs the focal length in the sidebar.`;
    return found.motions.length === 0
      ? `There is no 3D view, since no structure has a pose. ${found.withheld.at(0)?.reason ?? ""}`
      : "There is no 3D view: no structure shows parallax, so the matches have no depth.";
  });

  // It gives the room back to the photos.
  $effect(() => {
    const reason = obstacle;
    if (!reason) return;
    layout.space = false;
    untrack(() => notices.tell(reason));
  });

  const notes = $derived.by(() => {
    const named = (holds: (label: number) => unknown): string[] =>
      structures.filter(({ label }) => holds(label)).map(({ label }) => pair.legend.of(label).name);
    const withoutDepth = named((label) => !pair.motion.of(label)?.direction);
    const ambiguous = named((label) => pair.motion.of(label)?.alternative);
    const some = (names: string[]): string =>
      names.length > 3 ? counted(names.length, "structure") : listed(names);
    return [
      bodies.length > 1 && NO_COMMON_SCALE,
      withoutDepth.length > 0 &&
        `Left out, for lack of parallax or of a pose: ${some(withoutDepth)}.`,
      ambiguous.length > 0 && `One of two solutions is shown for ${some(ambiguous)}.`,
      found?.calibration?.source === "estimated" && "The focal length is an estimate.",
    ].filter(Boolean);
  });
</script>

<section aria-label="3D view">
  <div class="space">
    {#if !cloud || !hasDepth}
      <p class="muted obstacle">Working out the cameras…</p>
    {:else}
      {#await loading then { default: SpaceCanvas }}
        <SpaceCanvas {pair} {cloud} {framedPoints} {frusta} fail={() => (hasFailed = true)} />
      {:catch}
        <p class="muted obstacle">
          The 3D view could not be loaded. Check that Pairfit's server is running.
        </p>
      {/await}
      <p class="muted hint">Drag to rotate, right-drag to pan. Click or Shift-drag to select.</p>
    {/if}
    <button
      class="quiet small close"
      aria-label="Close the 3D view"
      onclick={() => (layout.space = false)}
    >
      <X size={14} />
    </button>
  </div>
  {#if hasDepth && notes.length > 0}<p class="notes">{notes.join(" ")}</p>{/if}
</section>

<style>
  section {
    display: flex;
    flex: 1.2;
    flex-direction: column;
    min-height: 140px;
    border-top: 1px solid var(--line);
    background: var(--stage);
  }

  .space {
    position: relative;
    display: grid;
    flex: 1;
    place-items: center;
    overflow: hidden;
    container-type: size;
  }

  .obstacle {
    max-width: 440px;
    text-align: center;
  }

  .close {
    position: absolute;
    top: 7px;
    right: 8px;
  }

  .hint {
    position: absolute;
    right: 10px;
    top: 44px;
    font-size: 11px;
    pointer-events: none;
  }

  @container (height < 300px) {
    .hint {
      display: none;
    }
  }

  .notes {
    padding: 4px 10px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    font-size: 12px;
  }
</style>
