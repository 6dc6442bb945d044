<!-- The pairs of the open folder, with how far each has got. -->
<script lang="ts">
  import type { OpenFolder } from "../../host/server/api/contract.ts";
  import ActionButton from "../controls/ActionButton.svelte";
  import PairStatus from "../controls/PairStatus.svelte";
  import Thumbnail from "../controls/Thumbnail.svelte";
  import { openEntry } from "../operations/opening.ts";
  import { workspace } from "../state/workspace.svelte.ts";

  const { folder }: { folder: OpenFolder } = $props();

  const { entries, position, pair } = $derived(workspace);
  const reviewed = $derived(entries.filter(({ status }) => status === "reviewed").length);
</script>

<nav aria-label="Pairs">
  <header>
    <div class="row">
      <h2 class="clipped grow">{folder.title}</h2>
      <ActionButton id="overview" look="quiet small" />
      <ActionButton id="previous-pair" look="quiet small" />
      <ActionButton id="next-pair" look="quiet small" />
      <ActionButton id="next-unreviewed" look="quiet small" />
    </div>
    <p class="muted number">{reviewed} of {entries.length} reviewed</p>
    <progress aria-label="Reviewed" value={reviewed} max={entries.length}></progress>
  </header>
  <ol>
    {#each entries as entry, place (entry.id)}
      {@const { id, title } = entry}
      {@const isReached = place === position}
      <li {@attach isReached && ((item) => item.scrollIntoView({ block: "nearest" }))}>
        <button
          class="choice"
          data-tip={title}
          aria-current={id === pair?.origin.files[0]}
          tabindex={isReached ? 0 : -1}
          onclick={() => openEntry(place)}
        >
          <Thumbnail {id} />
          <span class="words">
            <span class="clipped">{title}</span>
            <PairStatus {entry} />
          </span>
        </button>
      </li>
    {/each}
  </ol>
  <footer class="row">
    <ActionButton id="finish-pair" look="button grow">
      <span class="wide">Reviewed, next</span>
    </ActionButton>
    <ActionButton id="export-all" />
  </footer>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    --width: 56px;
    width: 200px;
    border-right: 1px solid var(--line);
  }

  header,
  footer {
    padding: 8px 8px 8px 12px;
  }

  header .row {
    gap: 0;
  }

  p {
    font-size: 12px;
  }

  progress {
    width: calc(100% - 4px);
  }

  ol {
    flex: 1;
    padding: 0 6px;
    overflow-y: auto;
  }

  li {
    content-visibility: auto;
    contain-intrinsic-height: 54px;
  }

  .choice {
    padding: 6px;
  }

  .words {
    display: grid;
  }

  /* A narrow window leaves the room to the photos: each name goes under its picture. */
  @media (width < 1080px) {
    nav {
      --width: 100%;
      width: 112px;
    }

    header,
    footer {
      padding: 6px;
    }

    .row {
      flex-wrap: wrap;
    }

    h2 {
      flex-basis: calc(100% - 32px);
    }

    li {
      contain-intrinsic-height: 100px;
    }

    .choice {
      flex-direction: column;
      align-items: stretch;
      gap: 2px;
      font-size: 12px;
    }

    /* Out of sight, and still the button's name. */
    .wide {
      position: absolute;
      clip-path: inset(50%);
    }
  }
</style>
