<!-- How far a pair of a folder has got. -->
<script lang="ts">
  import Circle from "@lucide/svelte/icons/circle";
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import CircleDashed from "@lucide/svelte/icons/circle-dashed";
  import CircleDot from "@lucide/svelte/icons/circle-dot";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { FolderEntry } from "../../host/server/contract.ts";

  const { entry, isEdited = false }: { entry: FolderEntry; isEdited?: boolean } = $props();

  const ICONS = {
    failed: TriangleAlert,
    new: CircleDashed,
    fitted: Circle,
    edited: CircleDot,
    reviewed: CircleCheck,
  };

  const word = $derived.by(() => {
    if (entry.status === "reviewed") return "reviewed";
    if (isEdited) return "edited";
    return entry.failure === undefined ? entry.status : "failed";
  });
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

  .failed {
    color: var(--warning);
  }
</style>
