<!-- The focal length, and the camera's motion. -->
<script lang="ts">
  import { readTypedFocal, setCameras } from "../../core/project/camera-edits.ts";
  import { whyNoMotion } from "../../core/motion/scene.ts";
  import { motionCaveats, focalWords } from "../../core/motion/wording.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { layout } from "../state/layout.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import Section from "./Section.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { found, fault } = $derived(pair.motion);
  const given = $derived(
    [...new Set(pair.document.focal?.map((focal) => Number(focal.toPrecision(7))))].join(", "),
  );
  const calibration = $derived(found?.calibration);
  const background = $derived(found?.background ?? 0);
  const motion = $derived(pair.motion.of(background));
  const summary = $derived(
    motion ? [motion.words, ...motionCaveats(motion)].join(" ") : whyNoMotion(found, background),
  );
  const automatic = $derived(calibration?.source === "given" ? undefined : calibration);

  function setFocal(field: HTMLInputElement): void {
    const isBlank = field.value.trim() === "";
    const focal = isBlank ? null : readTypedFocal(field.value);
    if (typeof focal === "string") {
      notices.fail(focal);
    } else {
      const description = `${isBlank ? "Clear" : "Set"} the focal length`;
      pair.edit({ description }, setCameras(pair.document, { focal }));
    }
    field.value = given;
  }
</script>

<Section title="Camera">
  <label class="row">
    <span class="grow">Focal length in pixels</span>
    <input
      class="field number"
      inputmode="decimal"
      spellcheck="false"
      placeholder={automatic ? automatic.cameras[0].focal.toFixed(0) : "unknown"}
      value={given}
      onchange={({ currentTarget }) => setFocal(currentTarget)}
      onkeydown={(event) => {
        if (event.key === "Escape") event.currentTarget.value = given;
        else if (event.key !== "Enter") return;
        event.preventDefault();
        layout.stage?.focus();
      }}
    />
  </label>
  {#if fault}
    <p class="muted">{fault}</p>
  {:else if found?.missing}
    <p class="muted">
      {found.missing}
      {given ? "" : "Type the focal length to see how the camera moved."}
    </p>
  {:else if automatic}
    <p class="muted">{focalWords(automatic)}.</p>
  {/if}
  {#each found?.caveats ?? [] as caveat (caveat)}<p class="caveat">{caveat}</p>{/each}
  {#if calibration && summary && !pair.structure}
    <p>
      {#if pair.document.structures.length > 1}{pair.legend.of(background).name}:{/if}
      {summary}
    </p>
  {/if}
</Section>

<style>
  .field {
    width: 104px;
    text-align: right;
  }

  .caveat {
    color: var(--warning);
  }
</style>
