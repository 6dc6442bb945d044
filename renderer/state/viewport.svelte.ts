import type { PairDocument } from "../../core/project/document.ts";
import { pointOf, viewsOf, type Point, type View } from "../../core/geometry/views.ts";
import type { Size } from "../../core/image.ts";
import type { PointSet } from "../../core/points.ts";
import {
  boundsOf,
  centreOf,
  contains,
  photoFrame,
  plainFrame,
  Projection,
  type Box,
  type ScreenPoint,
} from "./projection.ts";
import { layout } from "./layout.svelte.ts";
import { type Preferences, preferences } from "./preferences.svelte.ts";

/** In CSS pixels: between the panes, and around a photo that is fitted to its pane. */
const GAP = 2;
const MARGIN = 8;

/** Side by side is the usual way to see a pair, so stacking must give the photos this much more area. */
const STACKING_GAIN = 1.15;

/** As multiples of the scale that fits. */
const MIN_ZOOM = 0.25;
const MAX_ZOOM = 512;

/** A close-up spans at least this share of the photo's longer side. */
const CLOSE_UP_SHARE = 0.2;

/** Rows that are zoomed to fill this share of the pane. */
const FILL = 0.8;

type Arrangement = Exclude<Preferences["arrangement"], "auto">;

interface Framing {
  readonly centre: Point;
  readonly scale: number;
}

/** Which part of each photo is shown, and where on the stage. */
export class Viewport {
  size = $state.raw<Size>({ width: 0, height: 0 });
  readonly views: readonly View[];
  readonly arrangement: Arrangement;
  /** Whether the second photo adds so little that, left to itself, it shows one large. */
  prefersOne = $state(false);
  /** The views that are on the stage. One that is flipped away keeps its projection. */
  readonly shown: readonly View[];
  /** For each view, the photo's edges or those of a plain canvas. */
  readonly frames: readonly Box[];
  readonly projections: readonly Projection[];
  /** Null while a photo is fitted to its pane, which it then stays as the window changes. */
  #framings = $state.raw<readonly (Framing | null)[]>([null, null]);
  readonly #document: () => PairDocument;

  constructor(opened: PointSet, document: () => PairDocument) {
    const plain = plainFrame(opened);
    const photos = $derived(document().photos);
    this.#document = document;
    this.views = viewsOf(opened);
    this.frames = $derived(photos.map((photo) => (photo ? photoFrame(photo) : plain)));
    this.arrangement = $derived(this.#arrange());
    this.shown = $derived(
      this.views.length > 1 && this.arrangement === "single" ? [layout.front] : this.views,
    );
    this.projections = $derived(
      this.views.map((view) => {
        const { centre, scale } = this.#framingOf(view);
        return new Projection(this.#paneOf(view), centre, scale);
      }),
    );
  }

  viewAt(point: ScreenPoint): View {
    return this.shown.findLast((view) => contains(this.#paneOf(view), point)) ?? this.shown[0];
  }

  /** A view's scale, as a multiple of the one that fits. */
  zoomOf(view: View): number {
    return this.#framingOf(view).scale / this.#fitted(view).scale;
  }

  /** The views that move when this one is moved. */
  linkedTo(view: View): readonly View[] {
    return preferences.linked || this.arrangement === "single" ? this.views : [view];
  }

  /** Makes sure that a view is on the stage. */
  turnTo(view: View): void {
    layout.front = view;
  }

  /** Gives one photo the whole stage, and the other the same zoom and position for a flip. */
  enlarge(view: View): void {
    const [framing, zoom, from] = [this.#framings[view], this.zoomOf(view), this.frames[view]];
    preferences.arrangement = "single";
    this.turnTo(view);
    if (!framing) return this.fit();
    const [x, y] = framing.centre;
    this.#move(this.views, (_, each) => {
      const { left, top, width, height } = this.frames[each];
      return {
        centre: [
          left + (width * (x - from.left)) / from.width,
          top + (height * (y - from.top)) / from.height,
        ],
        scale: zoom * this.#fitted(each).scale,
      };
    });
  }

  fit(): void {
    this.#framings = [null, null];
  }

  pan(views: readonly View[], by: ScreenPoint): void {
    this.#move(views, ({ centre: [x, y], scale }) => ({
      centre: [x - by.x / scale, y - by.y / scale],
      scale,
    }));
  }

  /** Zooms each view about its anchor, which stays where it is; by default its pane's centre. */
  zoom(views: readonly View[], factor: number, anchors?: readonly Point[]): void {
    this.#move(views, ({ centre, scale: before }, view) => {
      const fitting = this.#fitted(view).scale;
      const scale = Math.min(Math.max(before * factor, MIN_ZOOM * fitting), MAX_ZOOM * fitting);
      const [x, y] = anchors?.[view] ?? centre;
      const kept = before / scale;
      return { centre: [x + kept * (centre[0] - x), y + kept * (centre[1] - y)], scale };
    });
  }

  /** One pixel of the photo to one of the screen. */
  showActualSize(): void {
    this.#move(this.views, ({ centre }) => ({ centre, scale: 1 / devicePixelRatio }));
  }

  zoomTo(rows: ArrayLike<number>): void {
    const { points } = this.#document();
    this.#move(this.views, (_, view) => {
      const bounds = boundsOf(Array.from(rows).flatMap((row) => pointOf(points, row, view)));
      const least = CLOSE_UP_SHARE * Math.max(this.frames[view].width, this.frames[view].height);
      const [width, height] = [bounds.width, bounds.height].map((side) => side / FILL);
      const { centre, scale } = this.#showing(view, { ...bounds, width, height }, bounds);
      return { centre, scale: Math.min(scale, this.#paneOf(view).width / least) };
    });
  }

  /** Pans to a row in each view that does not show it. */
  reveal(row: number): void {
    const pointIn = (view: View): Point => pointOf(this.#document().points, row, view);
    if (pointIn(0).includes(NaN)) return;
    const outOfView = this.views.filter(
      (view) => !contains(this.#paneOf(view), this.projections[view].toScreen(pointIn(view))),
    );
    this.#move(outOfView, ({ scale }, view) => ({ centre: pointIn(view), scale }));
  }

  #move(views: readonly View[], next: (framing: Framing, view: View) => Framing): void {
    this.#framings = this.views.map((view) =>
      views.includes(view) ? next(this.#framingOf(view), view) : this.#framings[view],
    );
  }

  #framingOf(view: View): Framing {
    return this.#framings[view] ?? this.#fitted(view);
  }

  #fitted(view: View): Framing {
    return this.#showing(view, this.frames[view], this.frames[view]);
  }

  /** The framing that shows as much as `size` around the centre of `about`. */
  #showing(view: View, size: Size, about: Box): Framing {
    const { x, y } = centreOf(about);
    return { centre: [x, y], scale: scaleToFit(size, this.#paneOf(view)) };
  }

  #arrange(): Arrangement {
    if (this.views.length === 1) return "single";
    if (preferences.arrangement !== "auto") return preferences.arrangement;
    if (this.prefersOne) return "single";
    const areaIf = (arrangement: Arrangement): number =>
      this.views.reduce<number>((sum, view) => {
        const frame = this.frames[view];
        const scale = scaleToFit(frame, this.#paneOf(view, arrangement));
        return sum + scale ** 2 * frame.width * frame.height;
      }, 0);
    return areaIf("stacked") > STACKING_GAIN * areaIf("beside") ? "stacked" : "beside";
  }

  #paneOf(view: View, arrangement = this.arrangement): Box {
    const whole = { left: 0, top: 0, ...this.size };
    if (arrangement === "single") return whole;
    const half = (side: number): number => Math.max(0, Math.floor((side - GAP) / 2));
    const [width, height] = [half(whole.width), half(whole.height)];
    return arrangement === "stacked"
      ? { ...whole, height, top: view * (height + GAP) }
      : { ...whole, width, left: view * (width + GAP) };
  }
}

function scaleToFit(size: Size, pane: Size): number {
  const room = (side: number): number => Math.max(side - 2 * MARGIN, 1);
  return Math.min(room(pane.width) / size.width, room(pane.height) / size.height);
}
