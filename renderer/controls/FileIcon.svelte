<script lang="ts">
  import FilePen from "@lucide/svelte/icons/file-pen";
  import FileText from "@lucide/svelte/icons/file-text";
  import Film from "@lucide/svelte/icons/film";
  import Folder from "@lucide/svelte/icons/folder";
  import ImageIcon from "@lucide/svelte/icons/image";
  import type { ChosenFile } from "../../host/server/contract.ts";

  const { kind }: { kind: ChosenFile["kind"] } = $props();

  const Icon = $derived(
    { photo: ImageIcon, data: FileText, project: FilePen, folder: Folder, video: Film }[kind],
  );
</script>

<Icon size={16} color={kind === "folder" ? "var(--accent)" : "var(--muted)"} />
