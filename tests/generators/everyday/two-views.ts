import type { Layout } from "./layout.ts";
import { isInPicture, type Lens, type Pixel, pixelOf, rayThrough } from "./lens.ts";
import { firstHit, movePanel, type Panel, type Place, pointOn } from "./panels.ts";

/** An exact match, and what it lies on. */
export interface Sighting {
  readonly first: Pixel;
  readonly second: Pixel;
  readonly panel: Panel;
  readonly label: number;
}

/** A layout as its two cameras see it. Near panels hide far ones in each. */
export class TwoViews {
  private readonly lenses: readonly [Lens, Lens];
  private readonly labels: number[];
  /** Every panel, in the first camera's frame and in the second's. */
  private readonly before: Panel[];
  private readonly after: Panel[];

  constructor({ lens, zoom = 1, camera, things }: Layout) {
    this.lenses = [lens, { ...lens, focalLength: zoom * lens.focalLength }];
    this.labels = things.flatMap(({ panels }, index) => panels.map(() => index + 1));
    this.before = things.flatMap(({ panels }) => panels);
    this.after = things.flatMap(({ panels, motion }) =>
      panels.map((panel) => (motion ? [motion, ...camera] : camera).reduce(movePanel, panel)),
    );
  }

  /**
   * Follows a pixel of the first view into the second. Null if it shows the sky, or if the second
   * view does not see it. With a `slip`, the match ends that far from its true place on the panel.
   */
  follow(first: Pixel, slip: Place = [0, 0]): Sighting | null {
    const [lens1, lens2] = this.lenses;
    const hit = isInPicture(lens1, first) && firstHit(this.before, rayThrough(lens1, first));
    if (!hit) return null;
    const { index, place } = hit;
    const point = pointOn(this.after[index], [place[0] + slip[0], place[1] + slip[1]]);
    if (point[2] <= 0 || firstHit(this.after, point)?.index !== index) return null;
    // Far outside the picture, barrel distortion's polynomial would fold points back into it.
    if (Math.hypot(point[0], point[1]) * lens2.focalLength > point[2] * lens2.width) return null;
    const second = pixelOf(lens2, point);
    if (!isInPicture(lens2, second)) return null;
    return { first, second, panel: this.before[index], label: this.labels[index] };
  }
}
