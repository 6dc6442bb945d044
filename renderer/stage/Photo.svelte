<!-- A photo in a pane. The browser moves it, so panning and zooming cost no script. -->
<script lang="ts">
  import type { PhotoReference } from "../../core/project/document.ts";
  import { SQUARE_PIXEL_SCALE } from "../../core/project/palette.ts";
  import type { Region } from "../../core/image.ts";
  import { OVERVIEW_SIDE, photoUrl } from "../api/client.ts";
  import { connection } from "../api/connection.svelte.ts";
  import type { Projection } from "../state/projection.ts";

  interface Props {
    photo: PhotoReference;
    projection: Projection;
    /** Takes the photo's coordinates to those of the pane, if they are not the same. */
    homography?: readonly number[];
    /** Called if the host answers, but cannot read the photo. */
    onerror?: () => void;
  }

  const { photo, projection, homography, onerror }: Props = $props();

  /** The view must be still this long before its visible part is fetched in more detail. */
  const DEBOUNCE_MS = 150;

  const longestSide = $derived(Math.max(photo.width, photo.height));
  let detail = $state.raw<{ url: string; region: Region; of: string } | null>(null);

  const transform = $derived.by(() => {
    const { scale, origin, pane } = projection;
    const toPane = `translate(${origin.x - pane.left}px, ${origin.y - pane.top}px) scale(${scale})`;
    return `${toPane} ${homography ? cssMatrix(homography) : ""} translate(-0.5px, -0.5px)`;
  });

  /** CSS takes a 4 × 4 matrix by columns, whose z we leave alone. */
  function cssMatrix([a, b, c, d, e, f, g, h, i]: readonly number[]): string {
    return `matrix3d(${[a, d, 0, g, b, e, 0, h, 0, 0, 1, 0, c, f, 0, i]})`;
  }

  function reloadOnReconnection(image: HTMLImageElement): void {
    const isBroken = image.complete && image.naturalWidth === 0;
    if (connection.reconnections > 0 && isBroken) image.setAttribute("src", image.src);
  }

  function visibleRegion({ pane, scale }: Projection): Region | null {
    const [x, y] = projection.toPhoto({ x: pane.left, y: pane.top });
    const [left, top] = [x, y].map((start) => Math.max(0, Math.floor(start)));
    const width = Math.min(photo.width, Math.ceil(x + pane.width / scale + 1)) - left;
    const height = Math.min(photo.height, Math.ceil(y + pane.height / scale + 1)) - top;
    return width > 0 && height > 0 ? { left, top, width, height } : null;
  }

  $effect(() => {
    const shownScale = Math.min(1, projection.scale * devicePixelRatio);
    const region =
      !homography && shownScale * longestSide > OVERVIEW_SIDE && visibleRegion(projection);
    if (!region) return undefined;
    void connection.reconnections;
    const of = photo.sha256;
    const url = photoUrl(of, Math.ceil(shownScale * Math.max(region.width, region.height)), region);
    const loader = new Image();
    loader.onload = () => (detail = { url, region, of });
    const timer = setTimeout(() => (loader.src = url), DEBOUNCE_MS);
    return () => {
      clearTimeout(timer);
      loader.onload = null;
      loader.removeAttribute("src");
    };
  });
</script>

<div class="photo" class:square={projection.scale >= SQUARE_PIXEL_SCALE} style:transform>
  <img
    src={photoUrl(photo.sha256, OVERVIEW_SIDE)}
    alt={photo.name}
    width={photo.width}
    height={photo.height}
    onerror={async () => (await connection.check()) && onerror?.()}
    {@attach reloadOnReconnection}
  />
  {#if detail?.of === photo.sha256}
    {@const { left, top, width, height } = detail.region}
    <img src={detail.url} alt="" {width} {height} style:left="{left}px" style:top="{top}px" />
  {/if}
</div>

<style>
  .photo,
  img {
    position: absolute;
    left: 0;
    top: 0;
    transform-origin: 0 0;
    pointer-events: none;
  }

  .square {
    image-rendering: pixelated;
  }
</style>
