import { transfer } from "../../../../core/geometry/two-view.ts";
import type { Illuminate } from "./lighting.ts";
import type { SeenFacet } from "./projection.ts";
import { step } from "./space.ts";

/** Light changes slowly, so it is worked out only at every so many pixels. */
const SPACING = 4;

/** The light on one facet. It keeps two rows of nodes, so pixels must come from the top down. */
export class LightGrid {
  private readonly gains: Float32Array;
  /** The row of nodes that each place in `gains` now holds. */
  private readonly rows: Int32Array;

  constructor(
    private readonly seen: SeenFacet,
    private readonly illuminate: Illuminate,
    photoWidth: number,
  ) {
    this.rows = new Int32Array(2 * Math.ceil(photoWidth / SPACING + 1)).fill(-1);
    this.gains = new Float32Array(3 * this.rows.length);
  }

  /** Adds `weight` times the lit `paint` to `sum`. */
  addLit(x: number, y: number, paint: Float64Array, weight: number, sum: Float64Array): void {
    const { gains } = this;
    const column = Math.floor(x / SPACING);
    const row = Math.floor(y / SPACING);
    const right = x / SPACING - column;
    const below = y / SPACING - row;
    const a = this.node(column, row);
    const b = this.node(column + 1, row);
    const c = this.node(column, row + 1);
    const d = this.node(column + 1, row + 1);
    for (let channel = 0; channel < 3; channel++) {
      const upper = gains[a + channel] + right * (gains[b + channel] - gains[a + channel]);
      const lower = gains[c + channel] + right * (gains[d + channel] - gains[c + channel]);
      sum[channel] += weight * paint[channel] * (upper + below * (lower - upper));
    }
  }

  private node(column: number, row: number): number {
    const place = 2 * column + (row & 1);
    if (this.rows[place] !== row) {
      this.rows[place] = row;
      this.gains.set(this.lightAt(column * SPACING, row * SPACING), 3 * place);
    }
    return 3 * place;
  }

  /** A node beyond the surface's edge takes the light at the edge. */
  private lightAt(x: number, y: number): number[] {
    const { toTexture, origin, across, down, normal, facet, magnification } = this.seen;
    const { solid, width, height } = facet.surface;
    const [s, t] = transfer(toTexture, x, y);
    const along = step(origin, Math.min(width, Math.max(0, s)), across);
    const point = step(along, Math.min(height, Math.max(0, t)), down);
    return this.illuminate(point, normal, solid, SPACING / magnification);
  }
}
