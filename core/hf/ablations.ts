import type { Tuning } from "./default/tuning.ts";

/** The default method with one part taken away. Pass `changes` as the `ablation` of a fit. */
export const ABLATIONS: readonly { readonly name: string; readonly changes: Partial<Tuning> }[] = [
  { name: "No partition: moves from one part", changes: { without: ["partition"] } },
  { name: "The partition alone: no moves", changes: { without: ["moves"] } },
  { name: "No hyperedges of simple motions", changes: { without: ["simple motions"] } },
  { name: "No parallax term", changes: { without: ["parallax"] } },
  { name: "No lens", changes: { without: ["lens"] } },
  { name: "No hypotheses among the leftovers", changes: { without: ["leftovers"] } },
  { name: "No tolerance for relief", changes: { tolerance: 0 } },
  { name: "No entropy", changes: { entropyWeight: 0 } },
  { name: "No exclusion or ghosts", changes: { exclusion: 0 } },
  { name: "No territories", changes: { territory: 0 } },
];
