<!-- Every action, by menu. -->
<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import MenuIcon from "@lucide/svelte/icons/menu";
  import { DropdownMenu as Menu } from "bits-ui";
  import { tick } from "svelte";
  import type { Action } from "../actions/action.ts";
  import { LISTED_ACTIONS, MENUS } from "../actions/actions.ts";
  import { shownKey } from "../actions/keys.ts";
  import { layout } from "../state/layout.svelte.ts";

  /** The menu closes first, since it hands the focus back and the action may move it on. */
  async function run(action: Action): Promise<void> {
    await tick();
    layout.stage?.focus();
    action.run();
  }
</script>

{#snippet item(action: Action)}
  {@const checked = action.isChecked()}
  {@const common = { class: "choice", disabled: !action.isEnabled(), onSelect: () => run(action) }}
  {#snippet line()}
    <span class="tick">
      {#if checked}<Check size={14} />{/if}
    </span>
    <span class="grow">{action.label}</span>
    {#if action.keys}<span class="muted" aria-hidden="true">{shownKey(action.keys[0])}</span>{/if}
  {/snippet}
  {#if checked === null}
    <Menu.Item {...common}>{@render line()}</Menu.Item>
  {:else}
    <Menu.CheckboxItem {...common} {checked}>{@render line()}</Menu.CheckboxItem>
  {/if}
{/snippet}

<Menu.Root>
  <Menu.Trigger class="quiet" aria-label="Menu"><MenuIcon size={16} /></Menu.Trigger>
  <Menu.Content class="floating menu" align="start" sideOffset={6} preventScroll={false} loop>
    {#each MENUS as name (name)}
      {@const actions = LISTED_ACTIONS.filter(({ menu }) => menu === name)}
      <Menu.Sub>
        <Menu.SubTrigger class="choice">
          <span class="grow">{name}</span>
          <ChevronRight size={14} />
        </Menu.SubTrigger>
        <Menu.SubContent
          class="floating menu scrolling"
          align="start"
          sideOffset={6}
          collisionPadding={8}
          loop
        >
          {#each actions as action, index (action.id)}
            {#if index > 0 && action.group !== actions[index - 1].group}<Menu.Separator />{/if}
            {@render item(action)}
          {/each}
        </Menu.SubContent>
      </Menu.Sub>
    {/each}
  </Menu.Content>
</Menu.Root>

<style>
  .tick {
    display: flex;
    width: 14px;
  }

  :global {
    .floating.menu {
      z-index: 10;
      min-width: 140px;
      padding: 4px;
      outline: none;
    }

    .menu.scrolling {
      width: 370px;
      max-height: calc(100vh - 16px);
      overflow-y: auto;
    }

    .floating.menu .choice {
      min-height: 28px;
      background: none;
      outline: none;
    }

    .floating.menu .choice:is([data-highlighted], [aria-expanded="true"]) {
      background: var(--accent-wash);
    }

    .menu [data-disabled] {
      opacity: 0.4;
    }

    .menu [data-dropdown-menu-separator] {
      margin: 4px;
      border-top: 1px solid var(--line);
    }
  }
</style>
