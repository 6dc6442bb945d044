/** A mouse wheel and a pinch zoom, and two fingers on a trackpad pan. All come as wheel events. */
import { nearestRow, otherView, pointOf, type Point } from "../../core/geometry/views.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import type { Pointer } from "../tools/tool.ts";

/** The zoom for each pixel of `deltaY`, as a logarithm, and the most pixels that one event counts. */
const WHEEL = { rate: 0.0022, most: 240 };
const PINCH = { rate: 0.01, most: 30 };

/** Browsers report each notch of a wheel as this much `wheelDeltaY`, whatever its `deltaY`. */
const NOTCH = 120;

/** A trackpad's event may look like a notch by chance, but not this soon after one that did not. */
const SCROLL_PAUSE_MS = 250;

/** In CSS pixels. The other photo zooms about the partner of an inlier this near the pointer. */
const PARTNER_RADIUS = 80;

let lastScroll = -Infinity;

export function followWheel(pair: EditedPair, pointer: Pointer, event: WheelEvent): void {
  const views = pair.viewport.linkedTo(pointer.view);
  if (!event.ctrlKey && isTrackpad(event)) {
    lastScroll = event.timeStamp;
    pair.viewport.pan(views, { x: -event.deltaX, y: -event.deltaY });
    return;
  }
  const { rate, most } = event.ctrlKey ? PINCH : WHEEL;
  const delta = Math.max(-most, Math.min(most, event.deltaY));
  pair.viewport.zoom(views, Math.exp(-rate * delta), anchorsOf(pair, pointer));
}

function isTrackpad(event: WheelEvent & { wheelDeltaY?: number }): boolean {
  const isNotched = event.deltaX === 0 && (event.wheelDeltaY ?? 0) % NOTCH === 0;
  return !isNotched || event.timeStamp - lastScroll < SCROLL_PAUSE_MS;
}

/** The point under the pointer, and an estimate of its partner in the other photo. */
function anchorsOf({ document, viewport }: EditedPair, { view, point, screen }: Pointer): Point[] {
  // Photos that are flipped between stay in register.
  if (viewport.arrangement === "single")
    return viewport.projections.map((it) => it.toPhoto(screen));
  const { points, labels } = document;
  const [own, other] = [view, otherView(view)].map((each) => viewport.projections[each]);
  const reach = PARTNER_RADIUS / own.scale;
  const row = nearestRow(points, view, point, { reach, admits: (row) => labels[row] > 0 });
  const [from, to] =
    row === null
      ? [own, other].map(({ pane }) => ({ x: pane.left, y: pane.top }))
      : [
          own.toScreen(pointOf(points, row, view)),
          other.toScreen(pointOf(points, row, otherView(view))),
        ];
  const partner = other.toPhoto({ x: screen.x + to.x - from.x, y: screen.y + to.y - from.y });
  return view === 0 ? [point, partner] : [partner, point];
}
