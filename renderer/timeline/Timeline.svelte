<!-- Under a clip's photos: the controls of its playback and its jobs, and its lanes. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { BACKGROUND } from "../../core/clip/editing/project.ts";
  import { whole } from "../../core/counting.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { connection } from "../api/connection.svelte.ts";
  import type { EditedClip } from "../state/clip/edited-clip.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { toolbox } from "../tools/tools.svelte.ts";
  import Lanes from "./Lanes.svelte";

  const { clip }: { clip: EditedClip } = $props();

  const { link, files, structure } = $derived(clip);
  const { fitting, carrying } = $derived(link);
  const chosen = $derived(structure?.label === BACKGROUND ? null : structure);
  const others = $derived(
    clip.legend.entries.filter(({ label }) => label > 0 && label !== chosen?.label),
  );

  // A thousand tracks would hide the masks, so they show only for the tools that work on them.
  $effect(() => void (layout.markers = toolbox.tool.group === "Matches"));
  $effect(() => clip.follow());
  $effect(() => link.keepWorking());
  $effect(() => {
    if (connection.reconnections > 0) untrack(() => (fitting.isHeld = carrying.isHeld = false));
  });
  $effect(() => () => {
    clip.isPlaying = false;
    link.stopJobs();
  });

  function mergeWith({ currentTarget: list }: { currentTarget: HTMLSelectElement }): void {
    const other = clip.legend.of(Number(list.value));
    list.value = "";
    list.blur();
    if (!chosen) return;
    const text = `Merged ${chosen.name} and ${other.name} in every frame.`;
    clip.merge("Merge", [chosen.label, other.label]);
    notices.tell(text);
  }

  function jump({ currentTarget: field }: { currentTarget: HTMLInputElement }): void {
    void clip.goTo(Math.round(field.valueAsNumber || 1) - 1);
    field.value = String(clip.wanted + 1);
  }
</script>

<section aria-label="Timeline">
  <div class="row controls">
    <ActionButton id="previous-frame" />
    <ActionButton id="play" />
    <ActionButton id="next-frame" />
    <input
      class="field number"
      type="number"
      aria-label="Go to frame"
      value={clip.wanted + 1}
      onchange={jump}
      onkeydown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
    />
    <span class="muted number">of {whole(files.length)}</span>
    <span class="divider"></span>
    <ActionButton
      id="reviewed"
      look="quiet small"
      tip="No correction is carried into a reviewed frame, or past it"
    >
      Reviewed
    </ActionButton>
    <ActionButton id="next-doubtful" look="quiet small">Next doubtful</ActionButton>
    {#if chosen && !clip.isOpening}
      <select class="field" aria-label="Merge {chosen.name} with" onchange={mergeWith}>
        <option value="" selected hidden>Merge with…</option>
        {#each others as { label, name } (label)}<option value={label}>{name}</option>{/each}
      </select>
    {/if}
    <span class="grow"></span>
    {#if link.news.canCarry}
      <div class="row job" aria-busy={!carrying.isHeld}>
        <span class="muted clipped">{carrying.isHeld ? "Halted" : "Carrying the correction…"}</span>
        <progress aria-label="Carrying the correction" value={carrying.progress?.fraction ?? 0}
        ></progress>
        <ActionButton id="stop-carrying" look="button small">Stop</ActionButton>
      </div>
    {:else if !link.isFitted}
      <div class="row job" aria-busy={!fitting.isHeld}>
        <span class="muted clipped number">
          {fitting.isHeld ? "Paused" : "Fitting…"}
          {link.frames.length > 0 ? `${whole(link.frames.length)} done` : ""}
        </span>
        {#if fitting.progress}<progress aria-label="Fitting" value={fitting.progress.fraction}
          ></progress>{/if}
        <ActionButton id="pause-fit" look="button small">
          {fitting.isHeld ? "Resume" : "Pause"}
        </ActionButton>
      </div>
    {:else}
      <ul class="row muted key" aria-label="Key">
        <li><i style:background="var(--good)"></i>Reviewed</li>
        <li><i class="mark" style:background="var(--accent)"></i>Corrected</li>
        <li><i class="mark" style:background="var(--doubtful)"></i>Doubtful</li>
        <li><i class="cut"></i>Cut</li>
      </ul>
    {/if}
  </div>
  <Lanes {clip} />
</section>

<style>
  section {
    --doubtful: light-dark(#d92d20, #ff7b6b);

    flex: none;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }

  .controls {
    gap: 2px;
    height: 36px;
    padding: 0 12px 0 6px;
    white-space: nowrap;
  }

  .field {
    flex: none;
    height: 24px;
    margin: 0 4px;
  }

  input.field {
    width: 52px;
    text-align: end;
    appearance: textfield;
  }

  input::-webkit-inner-spin-button {
    display: none;
  }

  select.field {
    width: 116px;
  }

  progress {
    flex: none;
    width: 80px;
  }

  .key {
    gap: 10px;
    font-size: 11px;
  }

  i {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 4px;
    border-radius: 2px;
  }

  .mark {
    height: 4px;
    vertical-align: middle;
  }

  .cut {
    width: 2px;
    background: var(--text);
  }

  @container editor (width < 800px) {
    .key {
      display: none;
    }
  }
</style>
