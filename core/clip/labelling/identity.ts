/** Which thing a body is that no known thing accounts for: one that was hidden, or a new one. */
import { likeness, type Thing } from "./thing.ts";

/** The things of a clip so far. */
export interface Cast {
  /** Those in view, and the latest that are not. */
  readonly things: readonly Thing[];
  readonly nextLabel: number;
}

/** Labels from here on are for what moves in the background of a first mask. They are never shown. */
export const DECLINED = 0xf000;

/** The least likeness of colours for a thing that returns where it could have gone, and elsewhere. */
const SAME_COLOURS = { near: 0.7, anywhere: 0.9 };

/** A hidden thing may be this many of its own sides away, and twice as far as its last speed takes it. */
const HIDING_SIDES = 2;

/** `newcomer` as the thing that it is, with that one's memory. Null if it is none of `absent`. */
export function recognise(newcomer: Thing, absent: readonly Thing[]): Thing | null {
  const candidates = absent.map((thing) => {
    const distance = Math.hypot(...thing.centre.map((it, axis) => it - newcomer.centre[axis]));
    const reach =
      HIDING_SIDES * Math.sqrt(Math.max(thing.area, newcomer.area)) +
      2 * (thing.missed + 1) * Math.hypot(...thing.velocity);
    return {
      thing,
      margin: likeness(thing, newcomer) - SAME_COLOURS[distance < reach ? "near" : "anywhere"],
    };
  });
  return (
    candidates.filter(({ margin }) => margin > 0).sort((a, b) => b.margin - a.margin)[0]?.thing ??
    null
  );
}

const MAX_ABSENT = 24;

/** Forgets the things that have been gone longest, so that memory does not grow with the clip. */
export function withoutForgotten(things: readonly Thing[]): Thing[] {
  const absent = things.filter(({ missed }) => missed > 0).sort((a, b) => a.missed - b.missed);
  const forgotten = new Set(absent.slice(MAX_ABSENT));
  return things.filter((thing) => !forgotten.has(thing));
}
