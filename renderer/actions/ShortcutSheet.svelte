<script lang="ts">
  import type { Action } from "./action.ts";
  import { shownKey } from "./keys.ts";
  import type { Asking } from "../state/dialogs.svelte.ts";
  import Dialog from "../dialogs/Dialog.svelte";

  const { actions, answer }: { actions: readonly Action[] } & Asking<never> = $props();

  interface Line {
    readonly label: string;
    readonly keys: readonly string[];
  }

  const POINTER: Line[] = [
    { label: "Pan", keys: ["Space+drag", "Middle drag", "Two fingers"] },
    { label: "Zoom at the pointer", keys: ["Wheel", "Pinch"] },
    { label: "Add to the selection", keys: ["Shift+drag"] },
    { label: "Subtract from the selection", keys: ["Alt+drag"] },
  ];

  const lineOf = ({ label, keys, keysOnly }: Action): Line[] =>
    keys ? [{ label: label.replace("…", ""), keys: keysOnly ? [keysOnly] : keys }] : [];

  const menus = $derived([...new Set(actions.map(({ menu }) => menu))]);
  const sections: [string, Line[]][] = $derived([
    ["Pointer", POINTER],
    ...menus.map((menu): [string, Line[]] => [
      menu,
      actions.filter((action) => action.menu === menu).flatMap(lineOf),
    ]),
  ]);
</script>

<Dialog title="Keyboard shortcuts" width={1140} cancel={() => answer(null)}>
  <!-- It takes the focus so that the keys can scroll it. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="sheet" tabindex="0">
    {#each sections as [title, lines] (title)}
      <section>
        <h3>{title}</h3>
        <dl>
          {#each lines as { label, keys } (label)}
            <div class="row">
              <dt class="grow">{label}</dt>
              <dd class="row">
                {#each keys as key (key)}<kbd>{shownKey(key)}</kbd>{/each}
              </dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .sheet {
    columns: 300px;
    column-gap: 36px;
    outline: none;
    font-size: 12px;
  }

  h3 {
    padding: 8px 0 2px;
    break-after: avoid;
    color: var(--accent);
  }

  dl > div {
    min-height: 20px;
    break-inside: avoid;
  }

  dd {
    gap: 3px;
  }
</style>
