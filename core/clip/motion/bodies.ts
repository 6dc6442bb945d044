/** Groups what moves in a frame into bodies, by whether its pieces stay together in the frames that follow. */
import {
  type AdjacencyGraph,
  CENTRE,
  componentsOf,
  geodesicsFrom,
  MEANS,
  SIDE,
} from "../../masks/segmentation.ts";
import { commonestLabel, rowsByLabel } from "../../hf/members.ts";
import { median } from "../../order-statistics.ts";
import { sampleOf } from "../../points.ts";
import type { Links } from "./flow-grid.ts";

export interface Body {
  readonly superpixels: readonly number[];
  /** Whether it goes on moving for long enough to be a thing. */
  readonly isLasting: boolean;
}

/** For each superpixel its piece, or 0: the moving components, split and joined as a pair's `objects` are. */
export function piecesOf(
  graph: AdjacencyGraph,
  isMoving: Int32Array,
  objects: Int32Array = new Int32Array(isMoving.length),
): Int32Array {
  const pieces = new Int32Array(isMoving.length);
  for (const members of componentsOf(graph, (s, next) => isMoving[s] + isMoving[next] === 2)) {
    if (!isMoving[members[0]]) continue;
    const known = members.filter((s) => objects[s] > 0);
    const nearest = known.length > 0 ? geodesicsFrom(graph, known, Infinity).nearest : null;
    for (const s of members)
      pieces[s] = nearest ? objects[known[nearest[s]]] : pieces.length + members[0];
  }
  return pieces;
}

/** A thing goes on moving for this many more frames. Near the end of a shot, the second number will do. */
const FORESIGHT = { usual: 6, least: 2 };

/** One that is gone sooner, as behind a tree, needs votes that add up to this many unanimous frames. */
const SURE_FRAMES = 3;

/** A piece goes on while this share of it is found in a piece of the next frame. */
const MIN_FOLLOWED = 0.3;

const MIN_SUPERPIXELS = 3;

/** A piece in each frame to come, for as long as it goes on. */
type Path = {
  readonly piece: number;
  readonly superpixels: number[];
  readonly centres: number[][];
}[];

/** Enough for a piece's outline and speed. */
const MAX_CENTRES = 150;

/** `moving` has the share of the votes, and `pieces` the piece, for each frame and superpixel. */
export function bodiesIn(
  stretch: {
    readonly frames: readonly { readonly means: Float32Array }[];
    readonly links: readonly (readonly Links[])[];
  },
  moving: readonly Float32Array[],
  pieces: readonly Int32Array[],
  now: number,
): Body[] {
  const { frames, links } = stretch;
  const ahead = Math.min(FORESIGHT.usual, frames.length - 1 - now);
  const pathOf = (start: Int32Array): Path => {
    const path: Path = [];
    for (let t = now, superpixels = [...start]; ; t++) {
      const centres = sampleOf(superpixels, MAX_CENTRES).map((s) => [
        frames[t].means[MEANS * s + CENTRE],
        frames[t].means[MEANS * s + CENTRE + 1],
      ]);
      const piece = commonestLabel(pieces[t], Int32Array.from(superpixels));
      path.push({ piece, superpixels, centres });
      if (t === now + ahead) return path;
      const next = superpixels
        .map((s) => links[t][0].targets[s])
        .filter((s) => pieces[t + 1][s] > 0);
      if (next.length < MIN_FOLLOWED * superpixels.length) return path;
      superpixels = next;
    }
  };
  const paths = [...rowsByLabel(pieces[now]).values()]
    .sort((a, b) => b.length - a.length)
    .map(pathOf);
  const groups: Path[][] = [];
  for (const path of paths) {
    const group = groups.find((others) => others.some((other) => !areApart(other, path)));
    if (group) group.push(path);
    else groups.push([path]);
  }
  const canTell = ahead >= FORESIGHT.least || now === 0;
  return groups.map((group) => {
    const superpixels = group.flatMap(([first]) => first.superpixels);
    const majority = group[0].reduce(
      (sum, { superpixels }, t) => sum + 2 * median(superpixels.map((s) => moving[now + t][s])) - 1,
      0,
    );
    const goesOn = group[0].length > ahead || majority > SURE_FRAMES;
    return { superpixels, isLasting: canTell && goesOn && superpixels.length >= MIN_SUPERPIXELS };
  });
}

/** Superpixel sides. A pole in front of a thing, or a part of it that is missed, leaves a gap of at most this. */
const MAX_GAP = 5;

/** Near pieces are two things if the smaller has this share of the larger's area, and slides past it by this many sides. */
const NEIGHBOURS = { share: 0.3, slide: 1.5 };

/** The share of the frames in which two things may seem to be one piece. */
const MAX_TOGETHER = 0.3;

function areApart(larger: Path, smaller: Path): boolean {
  const length = Math.min(larger.length, smaller.length);
  const isFarAt = (t: number): boolean =>
    smaller[t].centres.every(([x, y]) =>
      larger[t].centres.every((it) => (it[0] - x) ** 2 + (it[1] - y) ** 2 > (MAX_GAP * SIDE) ** 2),
    );
  const together = smaller.filter(({ piece }, t) => piece === larger.at(t)?.piece).length;
  if (together > MAX_TOGETHER * length) return isFarAt(0) && isFarAt(length - 1);
  if (isFarAt(0) || isFarAt(length - 1)) return true;
  const offsetAt = (t: number, axis: number): number =>
    median(smaller[t].centres.map((it) => it[axis])) -
    median(larger[t].centres.map((it) => it[axis]));
  const slide = Math.hypot(...[0, 1].map((axis) => offsetAt(length - 1, axis) - offsetAt(0, axis)));
  const share = smaller[0].superpixels.length / larger[0].superpixels.length;
  return share > NEIGHBOURS.share && slide > NEIGHBOURS.slide * SIDE;
}
