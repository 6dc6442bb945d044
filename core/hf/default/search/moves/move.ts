import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/energy.ts";
import type { Structure } from "../../energy/structure.ts";

export interface MoveContext {
  readonly labelling: Labelling;
  readonly objective: Objective;
  readonly candidates: readonly Structure[];
  /** Whether to propose moves that are unlikely to lower the energy, as a given count needs. */
  readonly forced: boolean;
  readonly attempts: Attempts;
}

/** Yields edited clones of the labelling, the most promising first. Only the energy judges them. */
export type Move = (context: MoveContext) => Generator<Labelling>;

/** A move may be tried again once a structure's size has changed by about this share. */
const SIZE_STEP = 0.2;

/** What a search has tried, so that it neither repeats work nor runs in a cycle. */
export class Attempts {
  private readonly tried = new Set<string>();

  has(move: string, labelling: Labelling, ...involved: number[]): boolean {
    return this.tried.has(keyOf(move, labelling, involved));
  }

  /** True only the first time. */
  add(move: string, labelling: Labelling, ...involved: number[]): boolean {
    return this.tried.size < this.tried.add(keyOf(move, labelling, involved)).size;
  }
}

/** A structure is known by its first row, its rough size and the lens. */
function keyOf(move: string, { labels, sizes, problem }: Labelling, involved: number[]): string {
  let key = `${move} ${problem.lens[0]}`;
  for (const label of involved) {
    key += ` ${labels.indexOf(label)}:${Math.round(Math.log(sizes[label]) / SIZE_STEP)}`;
  }
  return key;
}
