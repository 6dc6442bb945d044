import type { View } from "../../core/geometry/views.ts";
import { preferences } from "./preferences.svelte.ts";

export const WARP_MODES = ["blend", "flicker", "difference"] as const;

export type WarpMode = (typeof WARP_MODES)[number];

export type Tab = "structures" | "review" | "history";

/** What the window shows just now. It lasts from pair to pair, but is not remembered. */
class Layout {
  tab = $state<Tab>("structures");
  table = $state(false);
  /** The photo that is shown while there is only one. */
  front = $state<View>(0);
  /** The 3D view, under the photos. */
  space = $state(false);
  spaceColours = $state<"photo" | "structures">("photo");
  /**
   * How the first photo is warped onto the second by the current plane's homography. It hides the
   * markers there, so it ends with the pair, or when a review begins.
   */
  warp = $state<WarpMode | null>(null);
  /** Turn it off to see the masks alone. It is reset for each pair, as the warp is. */
  markers = $state(true);
  epipolarLines = $state(false);
  /** Whether the brush for ignored regions erases. */
  erasesIgnored = $state(false);
  /** Highlight the rows whose labels differ from the reference. */
  differences = $state(false);
  /** Elements that actions move the focus to. */
  stage = $state.raw<HTMLElement>();
  structureList = $state.raw<HTMLElement>();
  nameField = $state.raw<HTMLInputElement>();

  showTab(tab: Tab): void {
    preferences.sidebar = true;
    this.tab = tab;
  }
}

export const layout = new Layout();
