<!-- The first screen: what to do first, demos to try, and work to go back to. -->
<script lang="ts">
  import ActionButton from "../actions/ActionButton.svelte";
  import Segmented from "../controls/Segmented.svelte";
  import Thumbnail from "../controls/Thumbnail.svelte";
  import { open } from "../operations/opening.ts";
  import { preferences } from "../state/preferences.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { MODEL_TERMS, MODEL_TITLES } from "../wording.ts";
  import EarlierWork from "./EarlierWork.svelte";
  import PhotoSlots from "./PhotoSlots.svelte";

  const MODELS = (["auto", "homography", "fundamental"] as const).map(
    (model) => [model, MODEL_TITLES[model], MODEL_TERMS[model]] as const,
  );

  const { start, firstPhoto } = $derived(workspace);
</script>

<div class="welcome">
  <div class="column">
    <section class="invitation" aria-label="Open">
      <PhotoSlots />
      <div class="stack">
        <h2>{firstPhoto ? "Now drop the second photo" : "Drop two photos of one scene"}</h2>
        <p class="muted">
          Pairfit matches them and splits the matches into planes or moving objects, for you to
          check and export. It also opens videos, projects, tables, MAT, NumPy, COLMAP and Hugin
          files.
        </p>
        <div class="row buttons">
          <ActionButton id="open" look="button primary large">Open…</ActionButton>
          <ActionButton id="open-folder" look="button large">Open a folder…</ActionButton>
          <ActionButton id="open-clip" look="button large">Open frames…</ActionButton>
          <span class="grow"></span>
          <Segmented
            label="Model"
            choices={MODELS}
            value={preferences.lookFor}
            choose={(model) => (preferences.lookFor = model)}
          />
        </div>
      </div>
    </section>

    {#if start}
      <EarlierWork {start} />
      <section class="stack" aria-label="Demos">
        <h3 class="muted">Or try a demo</h3>
        <ul>
          {#each start.demos as demo (demo.id)}
            {@const { id, title, description } = demo}
            <li>
              <button class="demo" onclick={() => open({ files: [id], kind: "demo", demo })}>
                <Thumbnail {id} />
                <strong>{title}</strong>
                <span class="muted">{description}</span>
              </button>
            </li>
          {/each}
        </ul>
      </section>
      <p class="muted version">Pairfit {start.version}</p>
    {/if}
  </div>
</div>

<style>
  .welcome {
    display: grid;
    height: 100%;
    padding: 24px;
    overflow-y: auto;
  }

  .column {
    display: grid;
    gap: 24px;
    width: min(1040px, 100%);
    margin: auto;
  }

  .invitation {
    display: flex;
    align-items: center;
    gap: 32px;
    padding: 28px 32px;
    border: 1.5px dashed color-mix(in srgb, var(--muted) 40%, transparent);
    border-radius: 14px;
  }

  h2 {
    font-size: 22px;
    letter-spacing: -0.015em;
  }

  .buttons {
    flex-wrap: wrap;
    gap: 8px;
    margin-top: 8px;
  }

  ul {
    display: grid;
    grid-template-columns: repeat(5, 1fr);
    gap: 12px;
  }

  .demo {
    display: flex;
    flex-direction: column;
    width: 100%;
    height: 100%;
    padding: 6px 6px 10px;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--raised);
    cursor: pointer;
  }

  .demo:hover {
    border-color: var(--accent);
  }

  strong {
    padding: 8px 6px 2px;
    font-weight: 600;
  }

  .demo .muted {
    padding: 0 6px;
    font-size: 12px;
  }

  .version {
    margin-top: -8px;
    font-size: 11px;
    text-align: center;
  }
</style>
