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

/** Half of a thing is this like the whole 15 frames before, and 19 of 20 other things are less so. */
const SAME_COLOURS = 0.75;

/** A hidden thing returns within this many of its own sides of its path, at up to this many times its last speed. */
const HIDING = { sides: 2, speed: 2 };

/** The one of `absent` that is most like the newcomer, and could have come to where that is. */
export function recognise(newcomer: Thing, absent: readonly Thing[]): Thing | undefined {
  return absent
    .filter((thing) => offPath(thing, newcomer.centre) < HIDING.sides * Math.sqrt(thing.fullArea))
    .map((thing) => ({ thing, alike: likeness(newcomer, thing) }))
    .filter(({ alike }) => alike > SAME_COLOURS)
    .sort((a, b) => b.alike - a.alike)
    .at(0)?.thing;
}

/** It takes a few frames to notice a thing that has returned. */
const NOTICING = 4;

function offPath({ centre, velocity: [vx, vy], missed }: Thing, place: readonly number[]): number {
  const [dx, dy] = [place[0] - centre[0], place[1] - centre[1]];
  const nearest = (dx * vx + dy * vy) / (vx * vx + vy * vy) || 0;
  const frames = Math.min(Math.max(nearest, 0), HIDING.speed * (missed + NOTICING));
  return Math.hypot(dx - frames * vx, dy - frames * vy);
}

const MAX_ABSENT = 24;

/** Forgets the things that have been gone longest, so that memory does not grow with the clip. */
export function withoutForgotten(things: readonly Thing[]): Thing[] {
  const absent = things.filter(({ missed }) => missed > 0).sort((a, b) => a.missed - b.missed);
  const forgotten = new Set(absent.slice(MAX_ABSENT));
  return things.filter((thing) => !forgotten.has(thing));
}
