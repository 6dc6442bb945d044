<!-- How far a pair of a folder has got. -->
<script lang="ts">
  import Circle from "@lucide/svelte/icons/circle";
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import CircleDashed from "@lucide/svelte/icons/circle-dashed";
  import CircleDot from "@lucide/svelte/icons/circle-dot";
  import type { FolderEntry } from "../../host/server/api/contract.ts";

  const { entry }: { entry: FolderEntry } = $props();

  const ICONS = { new: CircleDashed, fitted: Circle, edited: CircleDot, reviewed: CircleCheck };

  const word = $derived(entry.edited && entry.status !== "reviewed" ? "edited" : entry.status);
  const Icon = $derived(ICONS[word]);
</script>

<span class="row muted {word}"><Icon size={12} />{word}</span>

<style>
  span {
    gap: 4px;
    font-size: 12px;
  }

  .reviewed {
    color: var(--good);
  }
</style>
