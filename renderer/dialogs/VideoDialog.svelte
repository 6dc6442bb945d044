<!-- Which frames of a video become a clip. It answers with their places in the video, from 0. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { MAX_FRAMES } from "../../core/clip/editing/project.ts";
  import { counted, whole } from "../../core/counting.ts";
  import type { Video } from "../api/video.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";

  const { name, video, answer }: { name: string; video: Video } & Asking<number[]> = $props();

  /** In pixels: sharp on a HiDPI screen. */
  const PREVIEW_WIDTH = 560;

  /** A slider must rest this long before its frame is decoded. */
  const DEBOUNCE_MS = 80;

  const total = untrack(() => video.times.length);
  const ends = $state([1, total]);
  let step = $state(1);

  const isValid = $derived(
    [...ends, step].every((value) => Number.isInteger(value) && value >= 1) && ends[1] <= total,
  );
  const count = $derived(isValid ? Math.max(Math.floor((ends[1] - ends[0]) / step) + 1, 0) : 0);
  const problem = $derived.by(() => {
    if (!isValid) return `Give whole numbers from 1 to ${whole(total)}.`;
    if (count < 2) return "A clip needs at least 2 frames.";
    if (count <= MAX_FRAMES) return null;
    return `That is ${counted(count, "frame")}, and the limit is ${whole(MAX_FRAMES)}. Shorten the range, or raise the step.`;
  });

  function submit(): void {
    if (!problem) answer(Array.from({ length: count }, (_, at) => ends[0] - 1 + at * step));
  }

  function preview(canvas: HTMLCanvasElement, frame: number): () => void {
    let isWanted = frame in video.times;
    const timer = setTimeout(async () => {
      const picture = isWanted && (await video.preview(frame, PREVIEW_WIDTH).catch(() => null));
      if (picture && isWanted)
        canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
    }, DEBOUNCE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }
</script>

<Dialog title="Open {name} as a clip" width={620} cancel={() => answer(null)} {submit}>
  <div class="ends">
    {#each ["First frame", "Last frame"] as label, end (label)}
      <div class="stack">
        <canvas
          width={PREVIEW_WIDTH}
          height={Math.round((PREVIEW_WIDTH * video.height) / video.width)}
          {@attach (canvas) => preview(canvas, ends[end] - 1)}
        ></canvas>
        <input type="range" aria-label={label} min="1" max={total} bind:value={ends[end]} />
        <label class="row">
          {label}
          <input class="field number" type="number" min="1" max={total} bind:value={ends[end]} />
          <span class="muted number">{video.times[ends[end] - 1]?.toFixed(2) ?? "–"} s</span>
        </label>
      </div>
    {/each}
  </div>
  <label class="row">
    Step
    <input class="field number" type="number" min="1" bind:value={step} />
    <span class="muted">1 takes every frame, and 2 every other.</span>
  </label>
  {#snippet footer()}
    <span class="grow" class:muted={!problem} aria-live="polite">
      {problem ??
        `${counted(count, "frame")} of ${video.width} × ${video.height}, kept with the project`}
    </span>
    <button class="button primary" disabled={!!problem}>Open</button>
  {/snippet}
</Dialog>

<style>
  .ends {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 16px;
  }

  canvas {
    width: 100%;
    max-height: 220px;
    border-radius: 6px;
    background: var(--sunken);
    object-fit: contain;
  }

  .field {
    width: 80px;
  }
</style>
