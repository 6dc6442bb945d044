<!-- The tools, beside the photos, in a titled group for each thing that they work on. -->
<script lang="ts">
  import ActionButton from "../actions/ActionButton.svelte";
  import { TOOLS } from "../tools/tools.svelte.ts";

  const GROUPS = [...new Set(TOOLS.map(({ group }) => group))];
</script>

<section aria-label="Tools" data-tips-beside>
  {#each GROUPS as title (title)}
    <div role="group" aria-label="{title} tools">
      <p class="overline" aria-hidden="true">{title}</p>
      {#each TOOLS.filter(({ group }) => group === title) as { id, label, caption } (id)}
        <ActionButton {id}><span>{caption ?? label}</span></ActionButton>
      {/each}
    </div>
  {/each}
</section>

<style>
  section {
    flex: none;
    width: 72px;
    overflow: hidden auto;
    border-right: 1px solid var(--line);
    scrollbar-width: none;
  }

  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    padding: 5px 2px;
    text-align: center;
  }

  div + div {
    border-top: 1px solid var(--line);
  }

  p {
    padding: 3px 0;
  }

  div > :global(button.quiet) {
    flex-direction: column;
    gap: 3px;
    height: clamp(42px, 5.4vh, 48px);
    padding: 0;
    font-size: 10px;
    letter-spacing: -0.01em;
    line-height: 12px;
  }

  div :global(svg) {
    width: 18px;
    height: 18px;
  }

  /* A very narrow window leaves the names to the tooltips. */
  @media (width < 1000px) {
    section {
      width: 40px;
    }

    div > :global(button.quiet) {
      position: relative;
      height: 34px;
    }

    p,
    span {
      position: absolute;
      clip-path: inset(50%);
    }
  }
</style>
