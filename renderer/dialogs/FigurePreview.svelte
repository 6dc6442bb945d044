<!-- The figure as it will be written, with the choice of its size and a way to copy it. -->
<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import Copy from "@lucide/svelte/icons/copy";
  import type { Size } from "../../core/image.ts";
  import { runJob, TO_THE_END } from "../api/client.ts";
  import { connection } from "../api/connection.svelte.ts";
  import Segmented from "../controls/Segmented.svelte";
  import type { Seen } from "../stage/as-seen.ts";
  import type { EditedPair } from "../state/edited-pair.svelte.ts";
  import { messageOf } from "../state/notices.svelte.ts";
  import { preferences } from "../state/preferences.svelte.ts";

  /** `seen` is null while the masks are on their way. */
  const { pair, seen }: { pair: EditedPair; seen: Seen | null } = $props();

  /** The longer side, in pixels: for a message, a slide or a column, and a page or a poster. */
  const SIZES = [
    [1200, "Small"],
    [2400, "Medium"],
    [4800, "Large"],
  ] as const;

  /** In pixels. It is sharp on a screen of twice the usual density. */
  const PREVIEW_SIDE = 1000;

  /** The window may be in the middle of being resized. */
  const REST_MS = 100;

  let preview = $state.raw<{ of: Seen; address: string } | null>(null);
  let shape = $state.raw<Size | null>(null);
  let note = $state("");
  let fault = $state("");
  let copy = $state<"idle" | "busy" | "done">("idle");

  async function draw(figure: Seen, longestSide: number): Promise<Blob> {
    const input = { pair: pair.id, document: pair.document, figure: { ...figure, longestSide } };
    const { bytes, leftOut } = await runJob("figure", input, { signal: TO_THE_END });
    note = leftOut.length > 0 ? `The PNG leaves out ${leftOut.join(" and ")}.` : "";
    return new Blob([new Uint8Array(bytes)], { type: "image/png" });
  }

  $effect(() => {
    const of = seen;
    if (!of) return undefined;
    void connection.reconnections;
    let isWanted = true;
    const show = async (): Promise<void> => {
      try {
        const png = await draw(of, PREVIEW_SIDE);
        if (isWanted) [preview, fault] = [{ of, address: URL.createObjectURL(png) }, ""];
      } catch (error) {
        if (isWanted) fault = messageOf(error);
      }
    };
    const timer = setTimeout(show, REST_MS);
    return () => {
      clearTimeout(timer);
      isWanted = false;
    };
  });

  $effect(() => {
    const address = preview?.address;
    return () => address && URL.revokeObjectURL(address);
  });

  function measure(event: Event): void {
    const { naturalWidth: width, naturalHeight: height } = event.currentTarget as HTMLImageElement;
    shape = { width, height };
  }

  /** The clipboard is given a promise, since it must be asked while the click is fresh. */
  async function copyFigure(figure: Seen): Promise<void> {
    copy = "busy";
    try {
      const png = draw(figure, preferences.figureSide);
      await Promise.all([
        png,
        navigator.clipboard.write([new ClipboardItem({ "image/png": png })]),
      ]);
      [copy, fault] = ["done", ""];
    } catch (error) {
      [copy, fault] = ["idle", `The figure was not copied. ${messageOf(error)}`];
    }
  }
</script>

<div class="picture" class:stale={preview?.of !== seen}>
  {#if preview}
    <img src={preview.address} alt="Preview of the figure" onload={measure} />
  {:else if !fault}
    <span class="muted">Drawing…</span>
  {/if}
</div>
<div class="row">
  <Segmented
    label="Size"
    choices={SIZES}
    value={preferences.figureSide}
    choose={(side) => ([preferences.figureSide, copy] = [side, "idle"])}
  />
  <span class="grow muted number">
    {#if shape}{preferences.figureSide} px {shape.width >= shape.height ? "wide" : "high"}{/if}
  </span>
  <button
    class="button"
    type="button"
    disabled={!seen || copy === "busy"}
    onclick={() => seen && copyFigure(seen)}
  >
    {#if copy === "done"}<Check size={14} /> Copied{:else}<Copy size={14} /> Copy{/if}
  </button>
</div>
{#if fault || note}<p role="alert">{fault || note}</p>{/if}

<style>
  .picture {
    display: flex;
    align-items: center;
    justify-content: center;
    height: clamp(140px, 42vh, 320px);
    padding: 8px;
    border-radius: 8px;
    background: var(--sunken);
  }

  img {
    max-width: 100%;
    max-height: 100%;
  }

  .stale img {
    opacity: 0.5;
  }

  .row {
    gap: 10px;
  }
</style>
