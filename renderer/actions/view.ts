import CircleDot from "@lucide/svelte/icons/circle-dot";
import Contrast from "@lucide/svelte/icons/contrast";
import Layers from "@lucide/svelte/icons/layers-2";
import Link from "@lucide/svelte/icons/link";
import Maximize from "@lucide/svelte/icons/maximize";
import ArrowLeftRight from "@lucide/svelte/icons/arrow-left-right";
import MoveUpRight from "@lucide/svelte/icons/move-up-right";
import PanelRight from "@lucide/svelte/icons/panel-right";
import Pentagon from "@lucide/svelte/icons/pentagon";
import Rows from "@lucide/svelte/icons/rows-2";
import Table from "@lucide/svelte/icons/table-2";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { pairActions, windowActions } from "./action.ts";
import { ARROW_KEYS, directionOf } from "./keys.ts";

const ZOOM_STEP = 1.5;

/** In CSS pixels. */
const PAN_STEP = 60;

const MARKS = [
  { marks: "points", label: "Points", icon: CircleDot },
  { marks: "lines", label: "Match lines", icon: ArrowLeftRight },
  { marks: "vectors", label: "Motion vectors", icon: MoveUpRight },
] as const;

const THEMES = [
  { theme: "light", label: "Light theme" },
  { theme: "dark", label: "Dark theme" },
  { theme: "system", label: "System theme" },
] as const;

const hasTwoViews = ({ viewport }: EditedPair): boolean => viewport.views.length === 2;

/** The behaviour of a toggle for one preference. */
function toggling(name: "linked" | "masks" | "outlines" | "dimmed" | "sidebar"): {
  checked(): boolean;
  run(): void;
} {
  return { checked: () => preferences[name], run: () => (preferences[name] = !preferences[name]) };
}

function showMarks(marks: typeof preferences.marks): void {
  preferences.marks = marks;
  layout.markers = true;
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
  ...pairActions("View", "marks", [
    ...MARKS.map(({ marks, label, icon }) => ({
      id: `show-${marks}`,
      label,
      icon,
      when: hasTwoViews,
      checked: () => layout.markers && preferences.marks === marks,
      run: () => showMarks(marks),
    })),
    {
      id: "cycle-marks",
      label: "Points, lines or vectors",
      keys: ["C"],
      keysOnly: "C",
      when: hasTwoViews,
      run() {
        const next = MARKS.findIndex(({ marks }) => marks === preferences.marks) + 1;
        showMarks(MARKS[next % MARKS.length].marks);
      },
    },
    {
      id: "markers",
      label: "Markers",
      keys: ["Shift+K"],
      checked: () => layout.markers,
      run: () => (layout.markers = !layout.markers),
    },
    {
      id: "masks",
      label: "Masks",
      keys: ["Shift+M"],
      icon: Layers,
      when: ({ masks }) => masks.arePossible,
      ...toggling("masks"),
    },
    { id: "outlines", label: "Outlines", keys: ["O"], icon: Pentagon, ...toggling("outlines") },
    {
      id: "dimmed",
      label: "Dim the photos",
      keys: ["Shift+D"],
      icon: Contrast,
      ...toggling("dimmed"),
    },
  ]),
  ...pairActions("View", "layout", [
    {
      id: "stacked",
      label: "Stack the photos",
      keys: ["Y"],
      icon: Rows,
      when: hasTwoViews,
      checked: () => preferences.stacked,
      run({ viewport }) {
        preferences.stacked = !preferences.stacked;
        viewport.fit();
      },
    },
    {
      id: "linked",
      label: "Link the views",
      keys: ["Shift+L"],
      icon: Link,
      when: hasTwoViews,
      ...toggling("linked"),
    },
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
