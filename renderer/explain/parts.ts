/** The parts of the partition, as the stages after it show them. */
import { defaultColour } from "../../core/project/palette.ts";
import { labelSizes } from "../../core/project/rows.ts";
import { membersOf } from "../../core/hf/members.ts";
import { DIMMED, type Explanation, type Highlight } from "./stage.ts";

export class Parts {
  /** The rows of each part. Those of no part come first. */
  readonly members: readonly Int32Array[];
  readonly #partOfRow: Int32Array;
  readonly #markers = new Map<number, number>();

  /** A part gets the marker of the structure that it becomes, so a wall keeps its colour throughout. */
  constructor({ trace: { partition }, result }: Explanation) {
    this.#partOfRow = partition.parts;
    this.members = membersOf(partition.parts, partition.partCount);
    const overlaps = this.members.flatMap((rows, part) =>
      [...labelSizes(rows.map((row) => result.labels[row]))]
        .filter(([label]) => part > 0 && label > 0)
        .map(([label, shared]) => ({ part, label, shared })),
    );
    for (const { part, label, shared } of overlaps.sort((a, b) => b.shared - a.shared)) {
      const isTaken = this.#markers.has(part) || [...this.#markers.values()].includes(label);
      if (!isTaken && 2 * shared >= this.members[part].length) this.#markers.set(part, label);
    }
    let spare = result.structures.length;
    for (let part = 1; part <= partition.partCount; part++) {
      if (!this.#markers.has(part)) this.#markers.set(part, ++spare);
    }
  }

  /** The label whose marker a part gets. */
  markerOf(part: number): number {
    return this.#markers.get(part) ?? DIMMED;
  }

  colourOf(part: number): string {
    return defaultColour(this.markerOf(part));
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
