import type { Component } from "svelte";
import { nearestRow } from "../../core/geometry/views.ts";
import type { SelectionMode } from "../../core/project/rows.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import type { PhotoPoint } from "../state/pointing.svelte.ts";
import type { ScreenPoint } from "../state/projection.ts";

export type Icon = Component<{ size?: number }>;

/** In CSS pixels: how near a marker the pointer must be to pick it. */
export const PICK_RADIUS = 10;

/** In CSS pixels: a press that moves less than this is a click. */
const CLICK_TOLERANCE = 4;

export interface Pointer extends PhotoPoint {
  readonly screen: ScreenPoint;
  /** From the modifier keys. */
  readonly mode: SelectionMode;
}

/** What happens between a press and its release. */
export interface Gesture {
  move(pointer: Pointer): void;
  finish?(): void;
  cancel?(): void;
}

export interface Tool {
  readonly id: string;
  /** What it does, for the menus and its tooltip. */
  readonly label: string;
  /** Under its icon in the toolbar, if the label is longer than two short words. */
  readonly caption?: string;
  /** What it works on. The toolbar has a titled group for each. */
  readonly group: "Matches" | "Masks" | "View";
  readonly key: string;
  readonly icon: Icon;
  /** Whether the row under the pointer is highlighted while this tool is active. */
  readonly hovers: boolean;
  /** Whether it places points, so that the photo under the pointer is shown enlarged. */
  readonly magnifies?: boolean;
  /** The preference that holds its size, if it has one. A circle around the pointer shows it. */
  readonly size?: "brushRadius" | "maskBrushRadius";
  /** Whether it corrects masks, which then show whatever the layers say. */
  readonly paintsMasks?: boolean;
  /** How to use it, for the status bar. */
  hint(pair: EditedPair): string;
  /** A CSS cursor. */
  cursor(pair: EditedPair): string;
  suits?(pair: EditedPair): boolean;
  /** Null if no drag follows the press. */
  press(pair: EditedPair, pointer: Pointer): Gesture | null;
}

export function rowUnder(pair: EditedPair, { view, point }: PhotoPoint): number | null {
  const { points } = pair.document;
  const { labels, shows } = pair.legend;
  const reach = PICK_RADIUS / pair.viewport.projections[view].scale;
  return nearestRow(points, view, point, { reach, admits: (row) => shows(labels[row]) });
}

export function distanceBetween(a: ScreenPoint, b: ScreenPoint): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** A gesture that is `drag` once the pointer has left the spot, and a click if it never does. */
export function clickOrDrag(start: Pointer, click: () => void, drag: Gesture): Gesture {
  let hasMoved = false;
  return {
    move(pointer): void {
      hasMoved ||= distanceBetween(pointer.screen, start.screen) >= CLICK_TOLERANCE;
      if (hasMoved) drag.move(pointer);
    },
    finish: () => (hasMoved ? drag.finish?.() : click()),
    cancel: drag.cancel,
  };
}
