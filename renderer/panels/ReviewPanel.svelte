<!-- The review queue, and the pair's note and status. -->
<script lang="ts">
  import { counted, whole } from "../../core/counting.ts";
  import { countDoubtful, NOTABLE_DOUBT } from "../../core/project/review-order.ts";
  import ActionButton from "../actions/ActionButton.svelte";
  import { writeNote } from "../operations/reviewing.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import Section from "./Section.svelte";

  const { pair }: { pair: EditedPair } = $props();

  const { locked, labelSource, status, note } = $derived(pair.document);
  const lockedCount = $derived(locked.reduce((sum, flag) => sum + flag, 0));

  let gesture = {};
</script>

<Section title="Review">
  <ActionButton id="review" look="button">Review from the most doubtful</ActionButton>
  <p class="muted number">
    {#if labelSource === "fit"}
      {counted(countDoubtful(pair.document), "label")} with {100 * NOTABLE_DOUBT}% doubt or more<br
      />
    {/if}
    {whole(lockedCount)} of {whole(locked.length)} locked: set or accepted by you
  </p>
  <textarea
    class="field"
    aria-label="Note"
    placeholder="A note on this pair"
    value={note}
    onfocus={() => (gesture = {})}
    oninput={({ currentTarget: { value } }) => writeNote(pair, value, gesture)}
    onkeydown={({ key, currentTarget }) => key === "Escape" && currentTarget.blur()}></textarea>
  <ActionButton id="reviewed" look="button">
    {status === "reviewed" ? "Reviewed" : "Mark as reviewed"}
  </ActionButton>
</Section>

<style>
  textarea {
    height: 48px;
    padding: 5px 8px;
    resize: none;
  }
</style>
