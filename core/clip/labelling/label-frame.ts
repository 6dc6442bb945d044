/**
 * Labels a frame's cells from the mask of the frame before, from what the frames on both sides agree
 * to move, and from each thing's colours over time. A body that no thing accounts for becomes one.
 */
import { commonestLabel } from "../../hf/members.ts";
import { geodesicsFrom, type Segmentation } from "../../masks/segmentation.ts";
import type { Body } from "../motion/bodies.ts";
import type { FrameMotion } from "../motion/consensus.ts";
import type { Links } from "../motion/flow-grid.ts";
import { type CellLabelling, type Claim, settleClaims } from "./claims.ts";
import { type Cast, DECLINED, recognise, withoutForgotten } from "./identity.ts";
import { cellsIn, sharesWhere, spread, superpixelsWhere } from "./regions.ts";
import { colourOdds, isRemnant, remember, type Thing, thingIn } from "./thing.ts";
import { type Source, Transfer } from "./transfer.ts";

export interface FrameInput {
  readonly frame: Segmentation;
  readonly motion: FrameMotion;
  /** The frame before, with the links to it. Null at the start of a shot. */
  readonly source: (Source & { readonly links: Links }) | null;
  readonly cast: Cast;
}

export interface LabelledFrame extends CellLabelling {
  readonly cast: Cast;
  /** The things that were not in the frame before, each with the label that its cells had there. */
  readonly arrivals: readonly (readonly [from: number, to: number])[];
}

/** A body is accounted for if things cover this share of it. */
const MIN_COVER = 0.15;

export function labelFrame(input: FrameInput): LabelledFrame {
  const { frame, motion, source } = input;
  const claims = source ? claimsOfKnown(input, source) : [];
  let { labels, doubt } = settleClaims(frame, claims);
  const things = [...input.cast.things];
  let { nextLabel } = input.cast;
  const arrivals: [number, number][] = [];
  const admit = (cells: Int32Array, from: number): Thing => {
    const newcomer = thingOn(frame, cells, nextLabel);
    const isAbsent = ({ label, fullArea }: Thing): boolean =>
      isRemnant({ area: labels.filter((it) => it === label).length, fullArea }) &&
      !arrivals.some(([, to]) => to === label);
    const thing = recognise(newcomer, things.filter(isAbsent)) ?? newcomer;
    if (thing === newcomer) {
      things.push(thing);
      nextLabel++;
    }
    arrivals.push([from, thing.label]);
    return { ...newcomer, label: thing.label };
  };

  const fresh = unaccounted(frame, motion, labels).map((body) =>
    claimOfNewcomer(frame, motion, body, admit(cellsIn(frame, body.superpixels), 0)),
  );
  if (fresh.length > 0) ({ labels, doubt } = settleClaims(frame, [...claims, ...fresh]));
  for (const { label } of input.cast.things.filter((it) => it.origin === "found" && !it.missed)) {
    for (const cells of breakaways(frame, motion, labels, label)) {
      const part = admit(cells, label);
      for (const cell of cells) labels[cell] = part.label;
    }
  }
  const remembered = things.map((thing) => remember(thing, frame.image, labels));
  const cast = { things: withoutForgotten(remembered), nextLabel };
  const isGiven = remembered.some(({ origin, missed }) => origin === "given" && missed === 0);
  doubt += (1 - doubt) * DISSENT[isGiven ? "given" : "found"] * dissentOf(frame, motion, labels);
  return { labels, doubt, arrivals, cast };
}

/** The share of the votes' dissent that is the mask's error. Against the user's mask, it is mostly their own. */
const DISSENT = { found: 0.5, given: 0.1 };

/** A thing with a lower mean vote has paused. */
const PAUSED = 0.35;

/** From 0 to 1: how far the area of the things that have not paused is from the area that is voted to move. */
function dissentOf(frame: Segmentation, { moving }: FrameMotion, labels: Uint16Array): number {
  let [apart, either] = [0, 1];
  const balances = new Map<number, number>();
  labels.forEach((label, cell) => {
    const vote = moving[frame.superpixels.superpixelOfCell[cell]];
    if (label > 0) balances.set(label, (balances.get(label) ?? 0) + vote - PAUSED);
  });
  const moves = (cell: number): boolean =>
    labels[cell] > 0 && (balances.get(labels[cell]) ?? 0) > 0;
  sharesWhere(frame, moves).forEach((share, s) => {
    if (share === 0 && moving[s] < 0.5) return;
    apart += Math.abs(share - moving[s]);
    either += Math.max(share, moving[s]);
  });
  return apart / either;
}

/** A frame whose mask is given. What moves in its background is followed too, so as to stay background. */
export function adoptFrame(
  input: Pick<FrameInput, "frame" | "motion"> & { labels: Uint16Array; nextLabel: number },
): LabelledFrame {
  const { frame, motion, nextLabel } = input;
  const labels = input.labels.slice();
  unaccounted(frame, motion, input.labels).forEach(({ superpixels }, index) => {
    for (const cell of cellsIn(frame, superpixels)) labels[cell] ||= DECLINED + index;
  });
  const things = [...new Set(labels)].flatMap((label) => {
    const origin = label < DECLINED ? "given" : "found";
    return (label > 0 && thingIn(frame.image, labels, { label, origin })) || [];
  });
  return { labels, doubt: 0, arrivals: [], cast: { things, nextLabel } };
}

function unaccounted(frame: Segmentation, { bodies }: FrameMotion, labels: Uint16Array): Body[] {
  return bodies.filter(({ superpixels, isLasting }) => {
    const cells = cellsIn(frame, superpixels);
    return isLasting && cells.filter((cell) => labels[cell] > 0).length < MIN_COVER * cells.length;
  });
}

function thingOn({ image }: Segmentation, cells: Int32Array, label: number): Thing {
  const labels = new Uint16Array(image.width * image.height);
  for (const cell of cells) labels[cell] = label;
  return thingIn(image, labels, { label, origin: "found" }) as Thing;
}

/**
 * The log odds of a cell are those of the carried mask, levelled off at `carried`, plus `motion` for a
 * unanimous vote. A found thing's mask is a guess, which the votes can just overrule. The user's is not,
 * and the votes say nothing of a thing that has paused.
 */
const TRUST = { found: { carried: 3, motion: 3 }, given: { carried: 20, motion: 0.5 } };

/** Votes that a part is still count in full once this share of the thing moves. */
const FULL_SUPPORT = 0.6;

function claimsOfKnown(
  { frame, motion: { moving, bodies }, cast }: FrameInput,
  source: NonNullable<FrameInput["source"]>,
): Claim[] {
  const present = cast.things.filter(({ missed }) => missed === 0);
  if (present.length === 0) return [];
  const { starts, cells } = source.frame.superpixels;
  const carried = source.links.targets.map(
    (s) => source.labels[cells[(starts[s] + starts[s + 1]) >> 1]] ?? 0,
  );
  const owners = ownersOf(frame, bodies, carried);
  const transfer = new Transfer(frame, source);
  return present.map((thing) => {
    const owned = superpixelsWhere(frame, (s) => owners[s] === thing.label);
    const inside = superpixelsWhere(frame, (s) => carried[s] === thing.label);
    const support = inside.reduce((sum, s) => sum + moving[s], 0) / Math.max(1, inside.length);
    const isOwn = new Set(spread(frame.graph, owned, 1));
    const claim = transfer.claim(thing, thing.origin === "found" ? owned : []);
    const trust = TRUST[support < PAUSED ? "given" : thing.origin];
    const odds = claim.odds.map((carriedOdds, i) => {
      const s = frame.superpixels.superpixelOfCell[claim.cells[i]];
      const vote = 2 * moving[s] - 1;
      const weight = vote > 0 ? Number(isOwn.has(s)) : Math.min(1, support / FULL_SUPPORT);
      return trust.carried * Math.tanh(carriedOdds / trust.carried) + trust.motion * weight * vote;
    });
    return { ...claim, odds };
  });
}

/** For each superpixel of a body, the geodesically nearest of the things that are carried into that body. */
function ownersOf(
  { graph }: Segmentation,
  bodies: readonly Body[],
  carried: Int32Array,
): Int32Array {
  const owners = new Int32Array(carried.length);
  for (const { superpixels } of bodies) {
    const known = superpixels.filter((s) => carried[s] > 0);
    if (known.length === 0) continue;
    const { nearest } = geodesicsFrom(graph, known, Infinity);
    for (const s of superpixels) owners[s] = carried[known[nearest[s]]];
  }
  return owners;
}

/** A newcomer's log odds: for lying in its body, for a unanimous vote, and for each unit of its colour's. */
const NEWCOMER = { body: 1, motion: 3, colour: 2 };

function claimOfNewcomer(
  frame: Segmentation,
  { moving }: FrameMotion,
  body: Body,
  thing: Thing,
): Claim {
  const members = new Set(body.superpixels);
  const cells = cellsIn(frame, spread(frame.graph, members, 2));
  const odds = colourOdds(thing, frame.image, cells).map((colour, i) => {
    const s = frame.superpixels.superpixelOfCell[cells[i]];
    const side = members.has(s) ? 1 : -1;
    return NEWCOMER.body * side + NEWCOMER.motion * (2 * moving[s] - 1) + NEWCOMER.colour * colour;
  });
  return { label: thing.label, cells, odds };
}

/** The cells of each part of a thing that has come loose from its largest body, as a body of its own. */
function breakaways(
  frame: Segmentation,
  { bodies }: FrameMotion,
  labels: Uint16Array,
  label: number,
): Int32Array[] {
  const lasting = bodies.filter(({ isLasting }) => isLasting);
  if (lasting.length < 2) return [];
  const shares = sharesWhere(frame, (cell) => labels[cell] === label);
  const isHeld = Int32Array.from(shares, (share) => Number(share > 0.5));
  const taken = new Set<number>();
  return lasting
    .filter(({ superpixels }) => commonestLabel(isHeld, Int32Array.from(superpixels)) === 1)
    .flatMap(({ superpixels }) => {
      const start = superpixels.filter((s) => isHeld[s]);
      const part = spread(frame.graph, start, Infinity, (s) => shares[s] > 0);
      const isLoose = taken.size > 0 && !part.some((s) => taken.has(s));
      for (const s of part) taken.add(s);
      return isLoose ? [cellsIn(frame, part).filter((cell) => labels[cell] === label)] : [];
    });
}
