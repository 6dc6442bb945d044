import type { Component } from "svelte";
import type { EditedPair } from "./edited-pair.svelte.ts";
import { preferences } from "./preferences.svelte.ts";

export const WARP_MODES = ["blend", "flicker", "difference"] as const;

export type WarpMode = (typeof WARP_MODES)[number];

export type Tab = "structures" | "review";

export type PairComponent = Component<{ pair: EditedPair }>;

/** What the window shows just now. It lasts from pair to pair, but is not remembered. */
class Layout {
  tab = $state<Tab>("structures");
  /** The view under the photos, such as the table of matches. */
  drawer = $state.raw<PairComponent | null>(null);
  /** How the first photo is laid over the second by the current plane's homography. */
  warp = $state<WarpMode | null>(null);
  epipolarLines = $state(false);
  /** Ring the rows whose labels differ from the reference. */
  differences = $state(false);
  /** Elements that actions move the focus to. */
  stage = $state.raw<HTMLElement>();
  nameField = $state.raw<HTMLInputElement>();

  showTab(tab: Tab): void {
    preferences.sidebar = true;
    this.tab = tab;
  }

  toggleDrawer(view: PairComponent): void {
    this.drawer = this.drawer === view ? null : view;
  }
}

export const layout = new Layout();
