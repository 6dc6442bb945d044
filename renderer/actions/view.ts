import Columns from "@lucide/svelte/icons/columns-2";
import Flip from "@lucide/svelte/icons/repeat-2";
import Link from "@lucide/svelte/icons/link";
import Maximize from "@lucide/svelte/icons/maximize";
import PanelRight from "@lucide/svelte/icons/panel-right";
import Rows from "@lucide/svelte/icons/rows-2";
import Square from "@lucide/svelte/icons/square";
import Table from "@lucide/svelte/icons/table-2";
import { otherView } from "../../core/geometry/views.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { pairActions, windowActions } from "./action.ts";
import { ARROW_KEYS, directionOf } from "./keys.ts";

const ZOOM_STEP = 1.5;

/** In CSS pixels. */
const PAN_STEP = 60;

const LINKS = [
  { marks: "lines", label: "Match lines" },
  { marks: "vectors", label: "Motion vectors" },
] as const;

const NEXT_MARKS = { points: "lines", lines: "vectors", vectors: "points" } as const;

const ARRANGEMENTS = [
  { arrangement: "auto", label: "Arrange the photos to fill the window" },
  { arrangement: "beside", label: "Photos side by side", icon: Columns },
  { arrangement: "stacked", label: "Photos one above the other", icon: Rows },
  { arrangement: "single", label: "One large photo", icon: Square },
] as const;

const THEMES = [
  { theme: "light", label: "Light theme" },
  { theme: "dark", label: "Dark theme" },
  { theme: "system", label: "System theme" },
] as const;

const hasTwoViews = ({ viewport }: EditedPair): boolean => viewport.views.length === 2;

/** The behaviour of a toggle for one preference. */
function toggling(name: "linked" | "masks" | "outlines" | "thinned" | "dimmed" | "sidebar"): {
  checked(): boolean;
  run(): void;
} {
  return { checked: () => preferences[name], run: () => (preferences[name] = !preferences[name]) };
}

function arrange({ viewport, pointing }: EditedPair, to: typeof preferences.arrangement): void {
  if (to === "single") return viewport.enlarge(pointing.cursor?.view ?? viewport.shown[0]);
  preferences.arrangement = to;
  viewport.fit();
}

export const VIEW_ACTIONS = [
  ...pairActions("View", "zoom", [
    {
      id: "zoom-in",
      label: "Zoom in",
      keys: ["+", "="],
      repeats: true,
      run: ({ viewport }) => viewport.zoom(viewport.views, ZOOM_STEP),
    },
    {
      id: "zoom-out",
      label: "Zoom out",
      keys: ["-"],
      repeats: true,
      run: ({ viewport }) => viewport.zoom(viewport.views, 1 / ZOOM_STEP),
    },
    {
      id: "zoom-to-fit",
      label: "Zoom to fit",
      keys: ["F"],
      icon: Maximize,
      run: ({ viewport }) => viewport.fit(),
    },
    {
      id: "zoom-to-selection",
      label: "Zoom to the selection",
      keys: ["Shift+F"],
      when: ({ selection }) => !selection.isEmpty,
      run: ({ viewport, selection }) => viewport.zoomTo(selection.rows),
    },
    {
      id: "actual-size",
      label: "Actual size (1:1)",
      keys: ["Z"],
      when: ({ document }) => document.points.dimension > 2,
      run: ({ viewport }) => viewport.showActualSize(),
    },
    {
      id: "pan-by-keys",
      label: "Pan",
      keys: ARROW_KEYS,
      keysOnly: "← → ↑ ↓",
      repeats: true,
      when: ({ review }) => !review.queue,
      run({ viewport }, key) {
        const [x, y] = directionOf(key).map((step) => -PAN_STEP * step);
        viewport.pan(viewport.views, { x, y });
      },
    },
  ]),
  ...pairActions("View", "layers", [
    {
      id: "masks",
      label: "Masks",
      keys: ["Shift+M"],
      when: ({ masks }) => masks.arePossible,
      ...toggling("masks"),
    },
    { id: "outlines", label: "Outlines", keys: ["O"], ...toggling("outlines") },
    {
      id: "markers",
      label: "Markers",
      keys: ["Shift+K"],
      checked: () => layout.markers,
      run: () => (layout.markers = !layout.markers),
    },
    ...LINKS.map(({ marks, label }) => ({
      id: marks,
      label,
      when: hasTwoViews,
      checked: () => preferences.marks === marks,
      run: () => (preferences.marks = preferences.marks === marks ? "points" : marks),
    })),
    {
      id: "cycle-marks",
      label: "Points, lines or vectors",
      keys: ["C"],
      keysOnly: "C",
      when: hasTwoViews,
      run: () => (preferences.marks = NEXT_MARKS[preferences.marks]),
    },
    { id: "thinned", label: "Thin out dense markers", ...toggling("thinned") },
    { id: "dimmed", label: "Dim the photos", keys: ["Shift+D"], ...toggling("dimmed") },
  ]),
  ...pairActions("View", "arrangement", [
    ...ARRANGEMENTS.map(({ arrangement, ...description }) => ({
      id: `arrange-${arrangement}`,
      ...description,
      when: hasTwoViews,
      checked: () => preferences.arrangement === arrangement,
      run: (pair: EditedPair) => arrange(pair, arrangement),
    })),
    {
      id: "rearrange",
      label: "Side by side or stacked",
      keys: ["Y"],
      keysOnly: "Y",
      when: hasTwoViews,
      run: (pair) =>
        arrange(
          pair,
          ({ single: "auto", beside: "stacked", stacked: "beside" } as const)[
            pair.viewport.arrangement
          ],
        ),
    },
    {
      id: "flip",
      label: "Flip between large photos",
      keys: ["/", "Shift+X"],
      icon: Flip,
      when: hasTwoViews,
      run: (pair) =>
        pair.viewport.arrangement === "single"
          ? pair.viewport.turnTo(otherView(layout.front))
          : arrange(pair, "single"),
    },
    {
      id: "linked",
      label: "Link the views",
      keys: ["Shift+L"],
      icon: Link,
      when: ({ viewport }) => viewport.arrangement !== "single",
      ...toggling("linked"),
    },
  ]),
  ...pairActions("View", "panels", [
    {
      id: "table",
      label: "Table of matches",
      keys: ["T"],
      icon: Table,
      checked: () => layout.table,
      run: () => (layout.table = !layout.table),
    },
    { id: "sidebar", label: "Sidebar", keys: ["\\"], icon: PanelRight, ...toggling("sidebar") },
  ]),
  ...windowActions(
    "View",
    "theme",
    THEMES.map(({ theme, label }) => ({
      id: `theme-${theme}`,
      label,
      checked: () => preferences.theme === theme,
      run: () => (preferences.theme = theme),
    })),
  ),
];
