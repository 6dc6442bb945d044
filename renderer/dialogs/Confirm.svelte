<!-- A question whose answer is one of `choices`. The last one is the usual one. -->
<script lang="ts">
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";

  const {
    title,
    text,
    choices,
    answer,
  }: { title: string; text: string; choices: string[] } & Asking<string> = $props();
</script>

<Dialog {title} cancel={() => answer(null)}>
  <p>{text}</p>
  {#snippet footer()}
    <button class="button" type="button" onclick={() => answer(null)}>Cancel</button>
    {#each choices as choice (choice)}
      <button
        class="button"
        class:primary={choice === choices.at(-1)}
        type="button"
        onclick={() => answer(choice)}
      >
        {choice}
      </button>
    {/each}
  {/snippet}
</Dialog>
