/** The parts of the partition, as the stages after it show them. */
import { membersOf } from "../../core/hf/members.ts";
import type { Palette } from "./identity.ts";
import { DIMMED, type Explanation, type Highlight } from "./stage.ts";

export class Parts {
  /** The rows of each part. Those of no part come first. */
  readonly members: readonly Int32Array[];
  readonly #partOfRow: Int32Array;
  readonly #markers: readonly number[];
  readonly #palette: Palette;

  /** A part gets the marker of the structure that it becomes, so a wall keeps its colour throughout. */
  constructor({ trace: { partition }, result, palette, known }: Explanation) {
    const labelOf = palette.numbering(partition.parts, result.labels, known);
    this.#partOfRow = partition.parts;
    this.members = membersOf(partition.parts, partition.partCount);
    this.#markers = this.members.map((_, part) => labelOf(part) || DIMMED);
    this.#palette = palette;
  }

  /** The label whose marker a part gets. */
  markerOf(part: number): number {
    return this.#markers[part];
  }

  colourOf(part: number): string {
    return this.#palette.colourOf(this.markerOf(part));
  }

  get highlight(): Highlight {
    return { labels: this.#partOfRow.map((part) => this.markerOf(part)) };
  }

  /** The part most similar to these rows, by the cosine similarity of the two sets. */
  mostSimilar(rows: Int32Array): number {
    const shared = new Int32Array(this.members.length);
    for (const row of rows) shared[this.#partOfRow[row]]++;
    const similarity = this.members.map(({ length }, part) => part && shared[part] ** 2 / length);
    return similarity.indexOf(Math.max(...similarity));
  }
}
