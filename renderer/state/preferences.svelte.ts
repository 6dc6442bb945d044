/** How the user likes the window. Nothing here belongs to a pair, and all of it is remembered. */

const STORAGE_KEY = "pairfit.preferences";

export interface Preferences {
  theme: "system" | "light" | "dark";
  /** The model for new pairs of photos. */
  lookFor: "auto" | "homography" | "fundamental";
  stacked: boolean;
  linked: boolean;
  marks: "points" | "lines" | "vectors";
  masks: boolean;
  outlines: boolean;
  /** Darkens the photos, so that the markers stand out from busy ones. */
  dimmed: boolean;
  sidebar: boolean;
  /** In CSS pixels. */
  brushRadius: number;
  /** The longer side of an exported figure, in pixels. */
  figureSide: number;
}

const DEFAULTS: Preferences = {
  theme: "system",
  lookFor: "auto",
  stacked: false,
  linked: true,
  marks: "points",
  masks: true,
  outlines: true,
  dimmed: false,
  sidebar: true,
  brushRadius: 24,
  figureSide: 2400,
};

export const preferences: Preferences = $state({
  ...DEFAULTS,
  ...JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}"),
});

$effect.root(() => {
  $effect(() => localStorage.setItem(STORAGE_KEY, JSON.stringify(preferences)));
});
