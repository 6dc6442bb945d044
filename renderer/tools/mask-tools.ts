/** The tools that correct masks. Each ends in a stroke, which the host spreads and carries to the other photo. */
import Paintbrush from "@lucide/svelte/icons/paintbrush";
import Pencil from "@lucide/svelte/icons/pencil";
import Pentagon from "@lucide/svelte/icons/pentagon";
import SquarePlus from "@lucide/svelte/icons/square-plus";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { OUTLIER } from "../../core/project/document.ts";
import { freeLabel } from "../../core/project/label-edits.ts";
import { paintMask } from "../../core/project/mask-edits.ts";
import { thinned } from "../../core/project/paint-edits.ts";
import { isOnPhoto } from "../../core/project/photo-edits.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import { PolygonDraft } from "../state/polygon-draft.svelte.ts";
import { strokeGesture } from "./painting.ts";
import { clickOrDrag, distanceBetween, PICK_RADIUS, type Pointer, type Tool } from "./tool.ts";

const COMMON = {
  group: "Masks",
  hovers: false,
  paintsMasks: true,
  cursor: () => "crosshair",
  suits: ({ masks }) => masks.arePossible,
} satisfies Partial<Tool>;

const LABEL_KEYS = "A digit picks the structure, a free one starts another, and Alt erases.";

function brush(tool?: "exact"): Tool["press"] {
  return (pair, start) =>
    strokeGesture(
      pair,
      start,
      { label: labelFor(pair, start), radius: preferences.maskBrushRadius, ...(tool && { tool }) },
      (stroke) => paint(pair, stroke),
    );
}

export const smartBrush: Tool = {
  ...COMMON,
  id: "mask-brush",
  label: "Smart brush",
  key: "Shift+B",
  icon: Paintbrush,
  size: "maskBrushRadius",
  hint: () => `Paint along the middle of what is wrong: it spreads to the edges. ${LABEL_KEYS}`,
  press: brush(),
};

export const exactBrush: Tool = {
  ...COMMON,
  id: "exact-brush",
  label: "Exact brush",
  key: "Shift+E",
  icon: Pencil,
  size: "maskBrushRadius",
  hint: () => `Paints just the pixels under it, which stay as drawn. ${LABEL_KEYS}`,
  press: brush("exact"),
};

export const polygon: Tool = {
  ...COMMON,
  id: "polygon",
  label: "Polygon",
  key: "Shift+P",
  icon: Pentagon,
  hint: ({ pointing }) =>
    pointing.polygon
      ? "Click the first corner or press Enter to close it. Shift-click draws a straight edge, and Backspace takes one back."
      : `Click around a region: the edges snap to the photo's. ${LABEL_KEYS}`,

  press(pair, pointer) {
    const { view, point, screen, mode } = pointer;
    const [draft, photo] = [pair.pointing.polygon, pair.photoIn(view)];
    if (!draft) {
      pair.pointing.polygon = photo && new PolygonDraft(photo, pointer, mode === "subtract");
      return null;
    }
    if (draft.view !== view) return null;
    const [fromFirst, fromLast] = [draft.corners[0], draft.last].map((corner) =>
      distanceBetween(screen, pair.viewport.projections[view].toScreen(corner)),
    );
    if (draft.isClosable && Math.min(fromFirst, 3 * fromLast) <= PICK_RADIUS)
      void closePolygon(pair, mode === "add");
    else draft.add(point, mode === "add");
    return null;
  },
};

export async function closePolygon(pair: EditedPair, isStraight = false): Promise<void> {
  const draft = pair.pointing.polygon;
  if (!draft) return;
  pair.pointing.polygon = null;
  const label = draft.erases ? erasingLabel(pair) : paintLabel(pair);
  const path = await draft.close(isStraight);
  await paint(pair, { view: draft.view, label, radius: POLYGON_RADIUS, path, tool: "polygon" });
}

/** Pixels. A polygon has no width, but is thinned to a share of this. */
const POLYGON_RADIUS = 5;

/** CSS pixels. */
const CLICK_RADIUS = 4;

export const structureMaker: Tool = {
  ...COMMON,
  id: "new-mask",
  label: "New structure by a click or a box",
  caption: "New",
  key: "Shift+N",
  icon: SquarePlus,
  hint: () => "Click a thing, or drag a box around it. It needs no matches.",

  press(pair, start) {
    const { view, point, screen } = start;
    const { pointing, viewport } = pair;
    const radius = CLICK_RADIUS / viewport.projections[view].scale;
    const make = async (shape: Pick<MaskStroke, "path" | "tool">): Promise<void> => {
      await pair.masks.strokesDone();
      await paint(pair, { view, label: freeLabel(pair.document), radius, ...shape });
    };
    let end = start;
    const click = (): void => {
      if (isOnPhoto(pair.document, view, point)) void make({ path: [...point] });
    };
    return clickOrDrag(start, click, {
      move(pointer) {
        end = pointer;
        const { x, y } = pointer.screen;
        pointing.marquee = [screen, { x, y: screen.y }, { x, y }, { x: screen.x, y }];
      },
      finish() {
        pointing.marquee = null;
        void make({ path: [...point, ...end.point], tool: "box" });
      },
      cancel: () => (pointing.marquee = null),
    });
  },
};

/** The label that the user chose, which may be free, or else the first structure that is not the background. */
export function paintLabel({ selection, legend, document }: EditedPair): number {
  const first = legend.assignable.find(({ label, kind }) => label > 0 && kind !== "background");
  return selection.label ?? first?.label ?? freeLabel(document);
}

function erasingLabel({ legend }: EditedPair): number {
  return legend.entries.find(({ kind }) => kind === "background")?.label ?? OUTLIER;
}

function labelFor(pair: EditedPair, { mode }: Pointer): number {
  return mode === "subtract" ? erasingLabel(pair) : paintLabel(pair);
}

async function paint(pair: EditedPair, drawn: MaskStroke): Promise<void> {
  const { label } = drawn;
  const structureOf = (): { id: number } | undefined =>
    pair.document.structures.find((it) => it.label === label);
  const id = structureOf()?.id;
  pair.legend.hidden.delete(label);
  await pair.masks.complete(thinned(drawn), (completed) => {
    const { stroke } = completed;
    // A fit that ended meanwhile may have taken its structure away.
    if (id !== undefined && structureOf()?.id !== id) return false;
    if (stroke.tool === "box" && !stroke.filled?.[stroke.view]) {
      notices.tell("Nothing in that box stands out from what is around it. Paint it with a brush.");
      return false;
    }
    const isNew = label !== OUTLIER && !structureOf();
    const name = label === OUTLIER ? "no structure" : pair.legend.of(label).name;
    const description = isNew ? "New structure" : `Paint ${name}`;
    pair.edit({ description }, paintMask(pair.document, completed));
    if (isNew) pair.selection.label = label;
    return true;
  });
}
