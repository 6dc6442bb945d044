/** How the user likes the window. Nothing here belongs to a pair, and all of it is remembered. */

const STORAGE_KEY = "pairfit.preferences";

export interface Preferences {
  theme: "system" | "light" | "dark";
  /** What new pairs of photos are split into. */
  model: "homography" | "fundamental";
  stacked: boolean;
  linked: boolean;
  marks: "points" | "lines" | "vectors";
  outlines: boolean;
  /** Veils the photos, so that the markers stand out from busy ones. */
  dimmed: boolean;
  sidebar: boolean;
  /** In CSS pixels. */
  brushRadius: number;
}

const DEFAULTS: Preferences = {
  theme: "system",
  model: "homography",
  stacked: false,
  linked: true,
  marks: "points",
  outlines: true,
  dimmed: false,
  sidebar: true,
  brushRadius: 24,
};

export const preferences: Preferences = $state({
  ...DEFAULTS,
  ...JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}"),
});

$effect.root(() => {
  $effect(() => localStorage.setItem(STORAGE_KEY, JSON.stringify(preferences)));
});
