/** Candidates drawn for each structure before the best of them is accepted. */
const ATTEMPTS = 300;

export interface Proposals<T> {
  /** A random candidate for the structure at this index, or null if it came out unusable. */
  propose(index: number): T | null;
  /** How unlike two structures are, with 1 being enough to tell them apart. */
  separation(a: T, b: T): number;
}

/** Picks structures one by one, each as far from the earlier ones as is needed or can be had. */
export function pickDistinct<T>(count: number, { propose, separation }: Proposals<T>): T[] {
  const picked: T[] = [];
  while (picked.length < count) {
    let best: T | null = null;
    let bestSeparation = -Infinity;
    for (let attempt = 0; attempt < ATTEMPTS && bestSeparation < 1; attempt++) {
      const candidate = propose(picked.length);
      if (candidate === null) continue;
      const least = Math.min(...picked.map((other) => separation(candidate, other)));
      if (least > bestSeparation) [best, bestSeparation] = [candidate, least];
    }
    if (best === null) throw new RangeError(`No room in the scene for ${count} structures`);
    picked.push(best);
  }
  return picked;
}
