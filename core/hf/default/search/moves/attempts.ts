import type { Labelling } from "../../energy/labelling.ts";

/** A structure counts as another once its size has changed by about this share. */
const SIZE_STEP = 0.2;

/** What a search has tried, so that it neither repeats work nor runs in a cycle. */
export class Attempts {
  private readonly tried = new Set<string>();

  /** True only the first time. A structure is known by its first row, its rough size and the lens. */
  isNew(move: string, { labels, sizes, problem }: Labelling, ...involved: number[]): boolean {
    let key = `${move} ${problem.lens[0]}`;
    for (const label of involved) {
      key += ` ${labels.indexOf(label)}:${Math.round(Math.log(sizes[label]) / SIZE_STEP)}`;
    }
    return this.tried.size < this.tried.add(key).size;
  }
}
