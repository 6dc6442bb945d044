<!-- Which pair to open, of a file that holds several. The answer is its key. -->
<script lang="ts">
  import { counted } from "../../core/counting.ts";
  import type { PairChoice } from "../../core/formats/format.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "./Dialog.svelte";
  import SearchList from "./SearchList.svelte";

  const { pairs, answer }: { pairs: readonly PairChoice[] } & Asking<string> = $props();
</script>

<Dialog
  title="Choose one of {counted(pairs.length, 'pair')}"
  width={560}
  cancel={() => answer(null)}
>
  <SearchList
    label="Pairs"
    items={pairs}
    textOf={({ title }) => title}
    choose={({ key }) => answer(key)}
  >
    {#snippet line({ title, matchCount })}
      <span class="grow clipped">{title}</span>
      <span class="muted number">{counted(matchCount, "match")}</span>
    {/snippet}
  </SearchList>
</Dialog>
