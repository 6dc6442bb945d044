<!-- Fewer or more structures. The fit follows the slider, and a whole drag is one step to undo. -->
<script lang="ts">
  import type { PairDocument } from "../../core/project/document.ts";
  import { fitWith, reportFit } from "../operations/fitting.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const { method, count, detail } = $derived(pair.document.fitSettings);
  const whyDisabled = $derived.by(() => {
    if (method === "paper") return "The paper's method has no such setting";
    return count === null ? undefined : `The settings fix the number of structures at ${count}`;
  });

  /** Where the slider is while the fit has not caught up with it. */
  let wanted = $state<number | null>(null);
  /** The document that the drag began with, which also tells its steps from another drag's. */
  let gesture: PairDocument | null = null;

  /** One fit runs at a time, and the next is for wherever the slider has got to by then. */
  async function follow(value: number): Promise<void> {
    const isFollowing = wanted !== null;
    wanted = value;
    if (isFollowing) return;
    const before = (gesture ??= pair.document);
    try {
      for (let fitted = null; fitted !== wanted;) {
        fitted = wanted;
        const step = { description: "Fewer or more structures", gesture: before };
        if (!(await fitWith(pair, step, { detail: fitted }))) return;
      }
      reportFit(pair, before);
    } finally {
      wanted = null;
    }
  }
</script>

<div class="row muted" data-tip={whyDisabled}>
  Fewer
  <input
    class="grow"
    type="range"
    aria-label="Fewer or more structures"
    min="-1"
    max="1"
    step="0.05"
    value={wanted ?? detail}
    disabled={!!whyDisabled || pair.isOpening || pair.document.points.count === 0}
    onpointerdown={() => (gesture = null)}
    onfocus={() => (gesture = null)}
    oninput={({ currentTarget }) => follow(currentTarget.valueAsNumber)}
    ondblclick={() => follow(0)}
  />
  More
</div>

<style>
  div {
    gap: 10px;
    font-size: 12px;
  }

  /* The notch in the middle marks the default. */
  input {
    min-width: 0;
    height: 20px;
    background:
      linear-gradient(var(--line), var(--line)) center / 2px 12px no-repeat,
      linear-gradient(var(--line), var(--line)) center / 100% 4px no-repeat;
    appearance: none;
  }

  input:disabled {
    opacity: 0.4;
  }

  input::-webkit-slider-thumb {
    width: 14px;
    height: 14px;
    border-radius: 50%;
    background: var(--accent);
    appearance: none;
  }

  input::-moz-range-thumb {
    border: 0;
    background: var(--accent);
  }
</style>
