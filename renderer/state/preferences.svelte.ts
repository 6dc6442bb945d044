/** How the user likes the window. Nothing here belongs to a pair, and all of it is remembered. */

const STORAGE_KEY = "pairfit.preferences";

export interface Preferences {
  theme: "system" | "light" | "dark";
  /** The model for new pairs of photos. */
  lookFor: "auto" | "homography" | "fundamental";
  /** Of two photos. "auto" takes whichever of "beside" and "stacked" shows them larger. */
  arrangement: "auto" | "beside" | "stacked" | "single";
  linked: boolean;
  marks: "points" | "lines" | "vectors";
  masks: boolean;
  outlines: boolean;
  opacity: Record<"masks" | "outlines" | "markers" | "lines" | "vectors", number>;
  /** Leaves out markers where thousands would hide the photo. */
  thinned: boolean;
  /** Darkens the photos, so that the markers stand out from busy ones. */
  dimmed: boolean;
  sidebar: boolean;
  /** The sidebar's sections that are folded, by name. */
  folded: Partial<Record<string, boolean>>;
  /** In CSS pixels. */
  brushRadius: number;
  /** The same for the brushes that correct masks, which are best narrow. */
  maskBrushRadius: number;
  /** The longer side of an exported figure, in pixels. */
  figureSide: number;
}

const DEFAULTS: Preferences = {
  theme: "system",
  lookFor: "auto",
  arrangement: "auto",
  linked: true,
  marks: "points",
  masks: true,
  outlines: true,
  // Enough to tell a mask's colour on a colourful photo, which still shows through.
  opacity: { masks: 0.3, outlines: 1, markers: 1, lines: 0.7, vectors: 0.7 },
  thinned: true,
  dimmed: false,
  sidebar: true,
  folded: {},
  brushRadius: 24,
  maskBrushRadius: 6,
  figureSide: 2400,
};

/** Version 0.1.0 stored `stacked` in place of `arrangement`. */
const { stacked, ...stored } = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}");

export const preferences: Preferences = $state({
  ...DEFAULTS,
  ...(stacked && { arrangement: "stacked" }),
  ...stored,
});

$effect.root(() => {
  $effect(() => localStorage.setItem(STORAGE_KEY, JSON.stringify(preferences)));
});
