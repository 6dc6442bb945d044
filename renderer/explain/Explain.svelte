<!-- "How it was found": the problem, sequential RANSAC on it, and then the stages of both methods. -->
<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import X from "@lucide/svelte/icons/x";
  import { onDestroy, untrack } from "svelte";
  import { counted, whole } from "../../core/counting.ts";
  import type { NamedBytes } from "../../core/formats/format.ts";
  import type { MethodName } from "../../core/hf/settings.ts";
  import { PAPER_CONDITIONS } from "../../core/synthetic/generate-shapes.ts";
  import type { Conditions } from "../../core/synthetic/shape-demo.ts";
  import Segmented from "../controls/Segmented.svelte";
  import Modal from "../dialogs/Modal.svelte";
  import { type Asking, dialogs } from "../state/dialogs.svelte.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { distance } from "../wording.ts";
  import { FIGURE_TYPES, figureFile, type FigureType } from "./export-figure.ts";
  import { FIT_NAMES, type FitName, Lecture } from "./lecture.svelte.ts";
  import Slider from "./Slider.svelte";
  import type { Slide } from "./stage.ts";
  import { problemSlide } from "./stages/problem.ts";
  import type { RansacSettings } from "./stages/ransac.ts";
  import { slideOf, STAGES } from "./stages/stages.ts";
  import StageSlide from "./StageSlide.svelte";

  interface Props extends Asking<never> {
    pair: EditedPair;
    save: (figure: NamedBytes) => Promise<void>;
  }

  const { pair, save, answer }: Props = $props();

  const METHODS: readonly (readonly [MethodName, string])[] = [
    ["paper", "As published"],
    ["hf", "Pairfit's default"],
  ];
  const METHOD_CHOICES = [...METHODS, ["both", "Both"]] as const;

  /** The stages of HF have digits for keys, and the two slides before them their initials. */
  const STEPS = [
    { key: "p", title: "Problem", label: "Problem", stage: null },
    { key: "r", title: "RANSAC", label: "RANSAC", stage: null },
    ...STAGES.map((stage, i) => ({
      key: `${i + 1}`,
      title: stage.title,
      label: `${i + 1} ${stage.title}`,
      stage,
    })),
  ];
  const STEP_CHOICES = STEPS.map(({ label }, index) => [index, label] as const);

  /** At the upper ends the shapes are hard to make out, by eye or by any method. */
  const NOISE = { min: 0.1, max: 5, step: 0.1 };
  const OUTLIERS = { min: 0, max: 2000, step: 50 };

  const lecture = untrack(() => new Lecture(pair));
  const earlierNotices = notices.shown;

  let stepList = $state<HTMLElement>();
  let step = $state(0);
  let shown = $state<MethodName | "both">("both");
  let showsAnswer = $state(false);
  /** What the speaker has set. */
  let chosen = $state.raw<Partial<RansacSettings>>({});

  const { key, title, stage } = $derived(STEPS[step]);
  const { baseline, paper, hf, failure } = $derived(lecture.fits);
  const conditions = $derived(lecture.conditions ?? PAPER_CONDITIONS);
  const ransac = $derived(
    baseline && { step: baseline.openingStep, minInliers: baseline.best.minInliers, ...chosen },
  );
  const fromFlow = $derived(
    lecture.conditions ? 0 : pair.document.points.count - lecture.subject.known.length,
  );
  /** The window's own messages lie under this dialog. */
  const notice = $derived(notices.shown.findLast((it) => !earlierNotices.includes(it)));

  /** A slide is undefined until its fit is there. */
  const columns: { name: string; method: MethodName; slide?: Slide }[] = $derived.by(() => {
    if (key === "p")
      return [{ name: title, method: "hf", slide: problemSlide(lecture.subject, showsAnswer) }];
    if (!stage) return [{ name: title, method: "hf", slide: ransac && baseline?.slide(ransac) }];
    return METHODS.filter(([method]) => [method, "both"].includes(shown)).map(([method, name]) => {
      const fit = method === "hf" ? hf : paper;
      return { name, method, slide: fit && slideOf(stage, fit, name) };
    });
  });
  const slides = $derived(columns.flatMap(({ slide }) => slide ?? []));
  const isBusy = $derived(
    key !== "p" && (lecture.isStale || (slides.length < columns.length && !failure)),
  );

  $effect(() => {
    // While the data is varied only what is shown is fitted, so as to keep up with the sliders.
    const needed: FitName[] = !stage ? ["baseline"] : shown === "hf" ? ["hf"] : ["paper"];
    const wanted = lecture.conditions ? needed : FIT_NAMES;
    void lecture.subject;
    untrack(() => void lecture.follow(wanted));
  });
  onDestroy(() => lecture.close());

  function show(next: number): void {
    if (notice) notices.dismiss(notice);
    step = next;
  }

  /** The threshold stays while the data changes under it, which is the point of changing it. */
  function vary(next: Conditions | null): void {
    if (ransac) chosen = { ...chosen, step: ransac.step };
    lecture.conditions = next;
  }

  async function exportFigure(type: FigureType): Promise<void> {
    const method = stage && shown !== "both" ? ` (${columns[0].name})` : "";
    const varied = lecture.conditions
      ? `, noise ${conditions.noise}, ${counted(conditions.outliers, "outlier")}`
      : "";
    const bytes = await figureFile(
      pair,
      `${stage ? `${title}: ` : ""}${pair.title}${varied}`,
      slides,
      type,
    );
    await save({ name: `${pair.title}-${title}${method}.${type}`, bytes });
  }

  /** The page keys are the ones that a lecturer's remote control sends. */
  function changeStep(event: KeyboardEvent): void {
    const wanted =
      { PageUp: Math.max(0, step - 1), PageDown: step + 1 }[event.key] ??
      STEPS.findIndex((it) => it.key === event.key.toLowerCase());
    const isCovered = dialogs.open.at(-1)?.props.answer !== answer;
    if (wanted < 0 || isCovered || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    // The focus follows, so that the arrow keys go on from the stage that is shown.
    const choice = stepList?.querySelectorAll("input")[wanted];
    choice?.focus();
    choice?.click();
  }
</script>

<svelte:window onkeydown={changeStep} />

{#snippet problemControls()}
  <label class="row">
    <input type="checkbox" bind:checked={showsAnswer} /> Show the answer
  </label>
{/snippet}

{#snippet ransacControls()}
  {#if baseline && ransac}
    <Slider
      label="Threshold"
      min={0}
      max={baseline.runs.length - 1}
      value={ransac.step}
      text={distance(pair.document, baseline.runs[ransac.step].threshold)}
      change={(step) => (chosen = { ...chosen, step })}
    />
    <Slider
      label="Fewest inliers"
      min={baseline.stops.min}
      max={Math.max(baseline.stops.max, ransac.minInliers)}
      value={ransac.minInliers}
      text={whole(ransac.minInliers)}
      change={(minInliers) => (chosen = { ...chosen, minInliers })}
    />
  {/if}
{/snippet}

<Modal label="How it was found" cancel={() => answer(null)}>
  {#snippet children(attributes)}
    <div {...attributes} class="viewer">
      <header class="row">
        <h2>How it was found</h2>
        <div class="grow" bind:this={stepList}>
          <Segmented label="Stage" choices={STEP_CHOICES} value={step} choose={show} />
        </div>
        <button class="quiet" aria-label="Close" onclick={() => answer(null)}>
          <X size={16} />
        </button>
      </header>
      <div class="slides" aria-busy={isBusy}>
        {#each columns as { name, method, slide } (name)}
          <section aria-label={name}>
            {#if slide}
              {@const controls = stage ? undefined : key === "p" ? problemControls : ransacControls}
              <StageSlide {pair} {slide} {controls} isPaired={columns.length > 1} />
            {:else if failure}
              <p class="waiting" role="alert">{failure}</p>
            {:else}
              <div class="stack waiting">
                <p role="status">{name}: fitting afresh, without your edits…</p>
                <progress aria-label={name} value={lecture.progress[method]?.fraction ?? 0}
                ></progress>
              </div>
            {/if}
          </section>
        {/each}
        {#if notice}
          <p class="floating notice" role={notice.kind === "news" ? "status" : "alert"}>
            {notice.text}
          </p>
        {/if}
      </div>
      <footer class="row">
        <div class="row grow data">
          {#if pair.origin.demo?.shapes}
            <Slider
              label="Noise"
              {...NOISE}
              value={conditions.noise}
              text={conditions.noise.toFixed(1)}
              change={(noise) => vary({ ...conditions, noise })}
            />
            <Slider
              label="Outliers"
              {...OUTLIERS}
              value={conditions.outliers}
              text={whole(conditions.outliers)}
              change={(outliers) => vary({ ...conditions, outliers })}
            />
            <button class="button small" disabled={!lecture.conditions} onclick={() => vary(null)}>
              Reset
            </button>
          {:else if fromFlow > 0}
            <p class="muted flow">
              These stages fit the {counted(lecture.subject.known.length, "match")} of keypoints. Optical
              flow then added {whole(fromFlow)} more, and regrouped them all into the background and whole
              objects.
            </p>
          {/if}
        </div>
        <div style:visibility={stage ? null : "hidden"}>
          <Segmented
            label="Method"
            choices={METHOD_CHOICES}
            value={shown}
            choose={(to) => (shown = to)}
          />
        </div>
        <div class="row">
          {#each FIGURE_TYPES as type (type)}
            <button
              class="button"
              aria-label="Export this stage as {type.toUpperCase()}"
              disabled={isBusy || slides.length === 0}
              onclick={() => exportFigure(type)}
            >
              <Download size={14} />{type.toUpperCase()}
            </button>
          {/each}
        </div>
      </footer>
    </div>
  {/snippet}
</Modal>

<style>
  .viewer {
    display: flex;
    flex-direction: column;
    height: 100%;
    background: var(--panel);
    color: var(--text);
  }

  header,
  footer {
    flex: none;
    gap: 16px;
    height: 44px;
    padding: 0 10px 0 16px;
    font-size: clamp(13px, 0.85vw, 16px);
  }

  header {
    border-bottom: 1px solid var(--line);
  }

  footer {
    border-top: 1px solid var(--line);
  }

  h2 {
    font-size: 1.15em;
    white-space: nowrap;
  }

  @media (width < 1120px) {
    h2 {
      display: none;
    }
  }

  .data:has(button) > :global(label) {
    max-width: 24em;
  }

  .flow {
    font-size: 0.92em;
    line-height: 1.25;
  }

  .slides {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
    /* The slides grow with the window, to be read from the back of a room. */
    font-size: clamp(13px, min(1.15vw, 2vh), 30px);
  }

  /* A fit that is quick never shows this. */
  .slides[aria-busy="true"] > section {
    opacity: 0.55;
    transition: opacity 0.2s 0.3s;
  }

  section {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    padding: 0.7em 16px;
    container-type: size;
  }

  section + section {
    border-left: 1px solid var(--line);
  }

  progress {
    width: 100%;
  }

  .waiting {
    margin: auto;
  }

  .notice {
    position: absolute;
    right: 10px;
    bottom: 8px;
    max-width: 640px;
    padding: 6px 12px;
    font-size: 13px;
    overflow-wrap: anywhere;
    pointer-events: none;
  }
</style>
