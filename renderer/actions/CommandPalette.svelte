<script lang="ts">
  import type { Action } from "./action.ts";
  import { shownKey } from "./keys.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "../dialogs/Dialog.svelte";
  import SearchList from "../dialogs/SearchList.svelte";

  const { actions, answer }: { actions: readonly Action[] } & Asking<Action> = $props();

  const items = $derived(
    actions.filter((action) => !action.keysOnly && action.id !== "palette" && action.isEnabled()),
  );
</script>

<Dialog title="Find a command" width={520} cancel={() => answer(null)}>
  <SearchList
    label="Commands"
    {items}
    textOf={({ label, menu }) => `${label} ${menu}`}
    choose={answer}
  >
    {#snippet line({ menu, label, keys })}
      <span class="muted menu">{menu}</span>
      <span class="grow">{label}</span>
      {#if keys}<kbd>{shownKey(keys[0])}</kbd>{/if}
    {/snippet}
  </SearchList>
</Dialog>

<style>
  .menu {
    width: 64px;
    font-size: 12px;
  }
</style>
