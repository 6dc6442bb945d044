<!-- Where the work is kept. A click gives it a file, or saves it again. -->
<script lang="ts">
  import { save } from "../operations/saving.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";

  const { pair }: { pair: EditedPair } = $props();

  const [words, tip] = $derived.by(() => {
    const { state, fault, hasSaved } = pair.autosave;
    if (fault) return ["Not saved", fault];
    if (state.kind === "saved") return ["Saved", `Every edit is saved to ${state.file.name}`];
    const kept = "Your edits are kept as a draft. Click to give them a project file.";
    const isDraft = hasSaved || pair.origin.kind === "draft";
    return isDraft ? ["Draft", kept] : ["Not edited", "Click to save as a project"];
  });
</script>

<button
  class="quiet small"
  class:fault={pair.autosave.fault}
  aria-busy={pair.autosave.isBusy}
  data-tip={tip}
  disabled={pair.isOpening}
  onclick={() => save(pair)}
>
  {words}
</button>

<style>
  .fault {
    color: var(--warning);
  }
</style>
