<!-- "How it was found": fits the open data afresh by both methods, and steps through their stages. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { getAbortSignal } from "svelte";
  import { counted, whole } from "../../core/counting.ts";
  import type { MethodName } from "../../core/hf/settings.ts";
  import { keypointRows } from "../../core/pipeline/flow-fit.ts";
  import type { Progress } from "../../core/progress.ts";
  import { keepRows } from "../../core/project/rows.ts";
  import { runJob } from "../api/client.ts";
  import Segmented from "../controls/Segmented.svelte";
  import { showModal } from "../dialogs/show-modal.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import type { Explanation } from "./stage.ts";
  import { STAGES } from "./stages/stages.ts";
  import StageSlide from "./StageSlide.svelte";

  const { pair, answer }: Asking<never> & { pair: EditedPair } = $props();

  const METHODS: readonly (readonly [MethodName, string])[] = [
    ["paper", "As published"],
    ["hf", "Pairfit's default"],
  ];
  const METHOD_CHOICES = [...METHODS, ["both", "Both"]] as const;
  const STAGE_CHOICES = STAGES.map(({ title }, index) => [index, `${index + 1} ${title}`] as const);

  let stageList = $state<HTMLElement>();
  let step = $state(0);
  let shown = $state<MethodName | "both">("both");
  const progress = $state<Partial<Record<MethodName, Progress>>>({});

  /** HF is given none of the rows that optical flow adds after it. */
  const fitted = $derived(keepRows(pair.document, keypointRows(pair.document)));
  const fromFlow = $derived(pair.document.points.count - fitted.points.count);

  /** Closing the view cancels a fit that is still running. */
  const fits = $derived(METHODS.map(([method, name]) => ({ method, name, fit: explain(method) })));

  async function explain(method: MethodName): Promise<Explanation> {
    const document = fitted;
    const { points, model, fitSettings } = document;
    const input = { points, model, settings: { ...fitSettings, method } };
    const onProgress = (latest: Progress): void => void (progress[method] = latest);
    const control = { signal: getAbortSignal(), onProgress };
    return { document, ...(await runJob("explain", input, control)) };
  }

  /** The page keys are the ones that a lecturer's remote control sends. */
  function changeStage(event: KeyboardEvent): void {
    const wanted = { PageUp: step - 1, PageDown: step + 1 }[event.key] ?? parseInt(event.key) - 1;
    if (Number.isNaN(wanted) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    // The focus follows, so that the arrow keys go on from the stage that is shown.
    const choice = stageList?.querySelectorAll("input")[wanted];
    choice?.focus();
    choice?.click();
  }
</script>

<svelte:window onkeydown={changeStage} />

<dialog aria-label="How it was found" {@attach showModal} onclose={() => answer(null)}>
  <header class="row">
    <h2 class="clipped grow">How it was found</h2>
    <div bind:this={stageList}>
      <Segmented label="Stage" choices={STAGE_CHOICES} value={step} choose={(to) => (step = to)} />
    </div>
    <Segmented
      label="Method"
      choices={METHOD_CHOICES}
      value={shown}
      choose={(to) => (shown = to)}
    />
    <button class="quiet" aria-label="Close" onclick={() => answer(null)}><X size={16} /></button>
  </header>
  {#if fromFlow > 0}
    <p class="muted flow">
      These stages fit the {counted(fitted.points.count, "match")} of keypoints. Optical flow then added
      {whole(fromFlow)} more, and regrouped them all into the background and whole objects.
    </p>
  {/if}
  <div class="methods">
    {#each fits as { method, name, fit } (method)}
      <section aria-label={name} hidden={shown !== "both" && shown !== method}>
        {#await fit}
          <div class="stack waiting">
            <p role="status">{name}: fitting afresh, without your edits…</p>
            <progress aria-label={name} value={progress[method]?.fraction ?? 0}></progress>
            <p class="muted">{progress[method]?.stage ?? "Starting"}</p>
          </div>
        {:then explanation}
          <StageSlide {pair} {name} {explanation} stage={STAGES[step]} />
        {:catch error}
          <p class="waiting" role="alert">{error.message}</p>
        {/await}
      </section>
    {/each}
  </div>
</dialog>

<style>
  dialog {
    display: flex;
    flex-direction: column;
    width: 100vw;
    max-width: none;
    height: 100vh;
    max-height: none;
    padding: 0;
    border: 0;
    background: var(--panel);
    color: var(--text);
  }

  .flow {
    padding: 6px 16px;
    border-bottom: 1px solid var(--line);
  }

  header {
    flex: none;
    gap: 16px;
    height: 44px;
    padding: 0 8px 0 16px;
    border-bottom: 1px solid var(--line);
  }

  h2 {
    font-size: 15px;
  }

  .methods {
    display: flex;
    flex: 1;
    min-height: 0;
    /* The slides grow with the window, to be read from the back of a room. */
    font-size: clamp(13px, min(1.02vw, 1.8vh), 22px);
  }

  section:not([hidden]) {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 8px;
    padding: 10px 16px;
    container-type: inline-size;
  }

  section:not([hidden]) + section {
    border-left: 1px solid var(--line);
  }

  progress {
    width: 100%;
  }

  .waiting {
    margin: auto;
  }
</style>
