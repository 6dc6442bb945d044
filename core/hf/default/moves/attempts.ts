import type { Labelling } from "../labelling.ts";
import type { MergeTrial } from "./merge.ts";

/** A structure counts as another once its size has changed by about this share. */
const SIZE_STEP = 0.2;

/** What a search has tried, so that it neither repeats work nor runs in a cycle. */
export class Attempts {
  private readonly tried = new Set<string>();
  private readonly mergeTrials = new Map<string, MergeTrial | null>();

  /** Names a move on some structures. Each is known by its first row and its rough size. */
  keyOf(move: string, { labels, sizes }: Labelling, ...involved: number[]): string {
    let key = move;
    for (const label of involved) {
      key += ` ${labels.indexOf(label)}:${Math.round(Math.log(sizes[label]) / SIZE_STEP)}`;
    }
    return key;
  }

  /** True only the first time that it is asked about this key. */
  isNew(key: string): boolean {
    return this.tried.size < this.tried.add(key).size;
  }

  mergeTrial(key: string, compute: () => MergeTrial | null): MergeTrial | null {
    if (!this.mergeTrials.has(key)) this.mergeTrials.set(key, compute());
    return this.mergeTrials.get(key) ?? null;
  }
}
