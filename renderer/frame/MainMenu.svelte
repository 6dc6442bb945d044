<!-- Every action by menu: the menus on the left, and the chosen one's actions on the right. -->
<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import Menu from "@lucide/svelte/icons/menu";
  import { LISTED_ACTIONS, MENUS } from "../actions/actions.ts";
  import { shownKey } from "../actions/keys.ts";
  import { roveFocus } from "../controls/roving-focus.ts";

  let popover: HTMLElement;
  let isOpen = $state(false);
  let menu = $state(MENUS[0]);

  const actions = $derived(LISTED_ACTIONS.filter((action) => action.menu === menu));

  const focus = (selector: string): void => popover.querySelector<HTMLElement>(selector)?.focus();

  function crossOver(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === "ArrowRight") focus(".actions button:enabled");
    if (event.key === "ArrowLeft") focus("[aria-expanded=true]");
  }
</script>

<button class="quiet" aria-label="Menu" popovertarget="main-menu"><Menu size={16} /></button>

<div
  id="main-menu"
  popover="auto"
  role="presentation"
  bind:this={popover}
  ontoggle={({ newState }) => (isOpen = newState === "open")}
  onkeydown={crossOver}
>
  {#if isOpen}
    <div
      class="floating menus"
      role="menu"
      aria-label="Menus"
      tabindex="-1"
      onkeydown={(event) => roveFocus(event, "button")}
      {@attach () => focus("[aria-expanded=true]")}
    >
      {#each MENUS as name (name)}
        <button
          class="choice"
          role="menuitem"
          aria-haspopup="menu"
          aria-expanded={name === menu}
          onfocus={() => (menu = name)}
          onpointerenter={({ currentTarget }) => currentTarget.focus()}
        >
          <span class="grow">{name}</span>
          <ChevronRight size={14} />
        </button>
      {/each}
    </div>
    <div
      class="floating actions"
      role="menu"
      aria-label={menu}
      tabindex="-1"
      onkeydown={(event) => roveFocus(event, "button:enabled")}
    >
      {#each actions as action, index (action.id)}
        {@const checked = action.isChecked()}
        {#if index > 0 && action.group !== actions[index - 1].group}<hr />{/if}
        <button
          class="choice"
          role={checked === null ? "menuitem" : "menuitemcheckbox"}
          aria-checked={checked}
          disabled={!action.isEnabled()}
          onclick={() => {
            popover.hidePopover();
            action.run();
          }}
        >
          <span class="tick">
            {#if checked}<Check size={14} />{/if}
          </span>
          <span class="grow">{action.label}</span>
          {#if action.keys}<span class="muted" aria-hidden="true">
              {shownKey(action.keys[0])}
            </span>{/if}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  [popover] {
    inset: 42px auto auto 8px;
    align-items: start;
    gap: 2px;
    padding: 0;
    overflow: visible;
    border: 0;
    background: none;
  }

  :popover-open {
    display: flex;
  }

  .floating {
    max-height: calc(100vh - 52px);
    padding: 4px;
    overflow-y: auto;
  }

  .menus {
    width: 140px;
  }

  .actions {
    width: 360px;
  }

  .choice {
    min-height: 28px;
  }

  [aria-expanded="true"] {
    background: var(--wash);
  }

  .tick {
    display: flex;
    width: 14px;
  }

  hr {
    margin: 4px;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
