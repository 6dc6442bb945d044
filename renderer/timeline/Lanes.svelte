<!-- A lane for the state of the frames, and one for each thing's presence. A drag over them scrubs. -->
<script lang="ts">
  import { DOUBTFUL, type FrameState } from "../../core/clip/editing/project.ts";
  import { colourOf, nameOf } from "../../core/project/palette.ts";
  import Swatch from "../controls/Swatch.svelte";
  import type { EditedClip } from "../state/clip/edited-clip.svelte.ts";

  const { clip }: { clip: EditedClip } = $props();

  /** Up to this many frames, each shows as a cell of its own. */
  const MAX_CELLS = 120;

  const count = $derived(clip.files.length);
  const { frames } = $derived(clip.link);

  function stateOf(frame?: FrameState): string {
    if (!frame) return "not fitted";
    if (frame.isReviewed) return "reviewed";
    return frame.doubt >= DOUBTFUL ? "doubtful" : frame.byHand ? "corrected" : "fitted";
  }

  /** A box for each run of the frames that pass a test. A frame is one unit wide. */
  function runsWhere(test: (frame: FrameState) => boolean, [top, bottom] = [0, 1]): string {
    let path = "";
    for (let start = 0, end = 0; start < frames.length; start = ++end) {
      while (end < frames.length && test(frames[end])) end++;
      if (end > start) path += `M${start} ${top}H${end}V${bottom}H${start}z`;
    }
    return path;
  }

  /** They differ in height too, for those who cannot tell red from green. */
  const states = $derived({
    fitted: runsWhere(() => true),
    corrected: runsWhere(({ byHand }) => !!byHand, [0, 0.35]),
    doubtful: runsWhere(({ doubt }) => doubt >= DOUBTFUL, [0.65, 1]),
    reviewed: runsWhere(({ isReviewed }) => !!isReviewed),
  });
  const lanes = $derived(
    clip.things.map(({ id: label, name, colour }) => ({
      label,
      name: nameOf("fundamental", { label, name }),
      colour: colourOf({ label, colour }),
      path: runsWhere(({ things }) => things.includes(label)),
    })),
  );
  const cuts = $derived(frames.map(({ isCut }, at) => (isCut ? `M${at} 0V1` : "")).join(""));
  const cells = $derived(count > MAX_CELLS ? "" : clip.files.map((_, at) => `M${at} 0V1`).join(""));

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { currentTarget: track, pointerId } = event;
    if (event.type === "pointerdown") track.setPointerCapture(pointerId);
    if (!track.hasPointerCapture(pointerId)) return;
    const { left, width } = track.getBoundingClientRect();
    const index = Math.floor((count * (event.clientX - left)) / width);
    clip.isPlaying = false;
    if (index !== clip.wanted) void clip.goTo(index);
  }

  function step(event: KeyboardEvent): void {
    const by = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    void clip.goTo(clip.wanted + by);
  }
</script>

<div class="lanes">
  <div class="names">
    <span class="muted">Frames</span>
    {#each lanes as lane (lane.label)}
      <button
        class="row"
        aria-label="Lane of {lane.name}"
        aria-pressed={clip.selection.label === lane.label}
        onclick={() => (clip.selection.label = lane.label)}
      >
        <Swatch entry={lane} size={12} />
        <span class="clipped">{lane.name}</span>
      </button>
    {/each}
  </div>
  <div
    class="track"
    role="slider"
    tabindex="0"
    aria-label="Frame"
    aria-valuemin={1}
    aria-valuemax={count}
    aria-valuenow={clip.index + 1}
    aria-valuetext="{clip.index + 1}, {stateOf(frames[clip.index])}"
    onpointerdown={scrub}
    onpointermove={scrub}
    onkeydown={step}
  >
    <svg class="states" viewBox="0 0 {count} 1" preserveAspectRatio="none">
      {#each Object.entries(states) as [state, path] (state)}<path class={state} d={path} />{/each}
      <path class="cells" d={cells} />
    </svg>
    {#each lanes as { label, colour, path } (label)}
      <svg class="thing" viewBox="0 0 {count} 1" preserveAspectRatio="none">
        <path d={path} fill={colour} stroke={colour} />
      </svg>
    {/each}
    <svg class="cuts" viewBox="0 0 {count} 1" preserveAspectRatio="none"><path d={cuts} /></svg>
    <div
      class="head"
      style:left="{(100 * (clip.wanted + 0.5)) / count}%"
      style:width="{100 / count}%"
    ></div>
  </div>
</div>

<style>
  .lanes {
    display: grid;
    grid-auto-rows: max-content;
    grid-template-columns: 112px minmax(0, 1fr);
    /* The first two things find room, so the photo does not jump as they come. */
    min-height: 78px;
    max-height: 126px;
    padding: 0 12px 6px 6px;
    overflow-y: auto;
  }

  .names > * {
    display: flex;
    align-items: center;
    width: calc(100% - 6px);
    height: 24px;
    padding: 0 6px;
    border-radius: 5px;
  }

  button:hover {
    background: var(--wash);
  }

  button[aria-pressed="true"] {
    background: var(--accent-wash);
  }

  .track {
    position: relative;
    display: flex;
    flex-direction: column;
    cursor: pointer;
    touch-action: none;
  }

  svg {
    width: 100%;
    border-radius: 3px;
    background: var(--sunken);
  }

  /* With its outline, one frame of thousands still shows. */
  path {
    vector-effect: non-scaling-stroke;
  }

  .states {
    height: 16px;
    margin: 4px 0;
  }

  .thing {
    height: 8px;
    margin: 8px 0;
  }

  .states path {
    fill: currentcolor;
    stroke: currentcolor;
  }

  .fitted {
    color: color-mix(in srgb, var(--muted) 35%, var(--panel));
  }

  .corrected {
    color: var(--accent);
  }

  .doubtful {
    color: var(--doubtful);
  }

  .reviewed {
    color: var(--good);
  }

  .cells {
    color: var(--panel);
    stroke-width: 2;
  }

  .cuts,
  .head {
    position: absolute;
    top: 0;
    height: 100%;
  }

  .cuts {
    background: none;
    stroke: var(--text);
    stroke-width: 2;
  }

  .head {
    min-width: 5px;
    border: 1.5px solid var(--text);
    border-radius: 4px;
    translate: -50%;
  }
</style>
