/**
 * Takes a correction one frame further. Only the changes of label that it made are allowed, and only
 * in a zone that moves on with the flow, so all else stays as it is.
 */
import type { Segmentation } from "../../masks/segmentation.ts";
import type { WorkingImage } from "../../matching/working-image.ts";
import type { Links } from "../motion/flow-grid.ts";
import { type CellLabelling, type Claim, settleClaims } from "./claims.ts";
import { sharesWhere, spread, superpixelsWhere } from "./regions.ts";
import { remember, type Thing, thingIn } from "./thing.ts";
import { type Source, Transfer } from "./transfer.ts";

export type LabelChange = readonly [from: number, to: number];

/** A correction, as far as it has come. */
export interface Carried {
  readonly changes: readonly LabelChange[];
  /** The things that they concern. */
  readonly things: readonly Thing[];
  /** The corrected labels of the latest frame's cells. */
  readonly labels: Uint16Array;
  /** For each of its superpixels, the frames for which the correction still holds there without effect. */
  readonly zone: Uint8Array;
}

/** An error may be gone for this many frames, and is still corrected when it returns. */
const PATIENCE = 8;

/**
 * The share of a superpixel's cells that must change for it to start the zone, to renew it, and to extend
 * it. Along every boundary a few cells would, so less than that would let it creep around the thing.
 */
const CHANGED = { starts: 0.1, renews: 0.25, extends: 0.5 };

export const allows = (changes: readonly LabelChange[], from: number, to: number): boolean =>
  changes.some((change) => change[0] === from && change[1] === to);

/** A change of under this share of the commonest one's cells is where a stroke grazed another thing. */
const MIN_CHANGE = 0.02;

export function startCarrying(input: {
  frame: Segmentation;
  before: Uint16Array;
  after: Uint16Array;
}): Carried {
  const { frame, before, after } = input;
  const counts = new Map<number, number>();
  after.forEach((to, cell) => {
    const key = before[cell] * 0x10000 + to;
    if (to !== before[cell]) counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  const least = MIN_CHANGE * Math.max(...counts.values());
  const changes = [...counts]
    .filter(([, count]) => count >= least)
    .map(([key]): LabelChange => [Math.floor(key / 0x10000), key % 0x10000]);
  const shares = sharesWhere(frame, (cell) => allows(changes, before[cell], after[cell]));
  return {
    changes,
    things: thingsIn(frame.image, after, changes.flat()),
    labels: after,
    zone: Uint8Array.from(shares, (share) => (share > CHANGED.starts ? PATIENCE : 0)),
  };
}

function thingsIn(image: WorkingImage, labels: Uint16Array, wanted: readonly number[]): Thing[] {
  return [...new Set(wanted)].flatMap(
    (label) => (label > 0 && thingIn(image, labels, { label, origin: "given" })) || [],
  );
}

/** Log odds that outweigh all evidence. */
const CERTAIN = 30;

/** `stored` has the labels of this frame's cells so far. */
export function carryStep(input: {
  frame: Segmentation;
  stored: Uint16Array;
  source: Omit<Source, "labels"> & { readonly links: Links };
  carried: Carried;
}): Carried & CellLabelling {
  const { frame, stored, source, carried } = input;
  const { changes } = carried;
  const transfer = new Transfer(frame, { ...source, labels: carried.labels });
  const claims = carried.things.map((thing): Claim => {
    const held = sharesWhere(frame, (cell) => stored[cell] === thing.label);
    const claim = transfer.claim(
      thing,
      superpixelsWhere(frame, (s) => held[s] > 0),
    );
    const odds = claim.odds.map((evidence, i) => {
      const from = stored[claim.cells[i]];
      if (from !== thing.label && !allows(changes, from, thing.label)) return -CERTAIN;
      return from === 0 || allows(changes, from, 0) ? evidence : evidence + CERTAIN;
    });
    return { ...claim, odds };
  });
  const settled = settleClaims(frame, claims);
  const differs = (cell: number): boolean =>
    stored[cell] !== settled.labels[cell] && allows(changes, stored[cell], settled.labels[cell]);
  const shares = sharesWhere(frame, differs);

  const zone = Uint8Array.from(source.links.targets, (s) =>
    Math.max(0, (carried.zone[s] ?? 0) - 1),
  );
  // A thing that this frame lacks is wholly the correction's, wherever the flow has taken it.
  const added = changes.map(([, to]) => to).filter((to) => to > 0 && !stored.includes(to));
  const ofAdded = sharesWhere(frame, (cell) => added.includes(settled.labels[cell]));
  const linked = superpixelsWhere(frame, (s) => zone[s] > 0 || ofAdded[s] > 0);
  const extended = spread(frame.graph, linked, Infinity, (s) => shares[s] > CHANGED.extends);
  const isOpen = new Uint8Array(zone.length);
  for (const s of spread(frame.graph, extended, 1)) {
    isOpen[s] = 1;
    if (shares[s] > CHANGED.renews) zone[s] = PATIENCE;
  }
  const labels = stored.map((label, cell) =>
    isOpen[frame.superpixels.superpixelOfCell[cell]] && differs(cell)
      ? settled.labels[cell]
      : label,
  );
  const things = carried.things.map((thing) => remember(thing, frame.image, labels));
  return { changes, things, labels, zone, doubt: settled.doubt };
}
