/** What is remembered of a thing from frame to frame: its colours over time, and where it was last seen. */
import type { WorkingImage } from "../../matching/working-image.ts";
import { colourBin, ColourHistogram } from "../../masks/labelling/colour-histogram.ts";

export interface Thing {
  readonly label: number;
  /** Found by its motion, or given by the user. */
  readonly origin: "found" | "given";
  /** The colour bins of some of its cells, and of cells around it. */
  readonly own: Uint16Array;
  readonly around: Uint16Array;
  /** The frames in which it was seen, and those since the last of them. */
  readonly seen: number;
  readonly missed: number;
  /** As last seen, in cells. */
  readonly area: number;
  readonly centre: readonly number[];
  /** Its area and its centre's step for each frame, from when it was last in full view. */
  readonly fullArea: number;
  readonly velocity: readonly number[];
}

const SAMPLES = 1600;

/** Each frame renews one in this many samples. A given thing keeps half from the user's own mask. */
const MEMORY = 8;

/** Cells. Its surroundings reach this far beyond its bounding box. */
const SURROUND = 25;

/** A thing as one frame shows it. Null if it has no cell there. */
export function thingIn(
  image: WorkingImage,
  labels: Uint16Array,
  { label, origin }: Pick<Thing, "label" | "origin">,
): Thing | null {
  const { width, height, colours } = image;
  const cells: number[] = [];
  let [left, right, sumX, sumY] = [width, 0, 0, 0];
  for (let cell = labels.indexOf(label); cell >= 0; cell = labels.indexOf(label, cell + 1)) {
    const x = cell % width;
    cells.push(cell);
    left = Math.min(left, x);
    right = Math.max(right, x);
    sumX += x;
    sumY += (cell - x) / width;
  }
  const area = cells.length;
  if (area === 0) return null;
  const [top, bottom] = [cells[0], cells[area - 1]].map((cell) => Math.floor(cell / width));
  const others: number[] = [];
  for (let y = Math.max(0, top - SURROUND); y < Math.min(height, bottom + SURROUND); y += 2) {
    for (let x = Math.max(0, left - SURROUND); x < Math.min(width, right + SURROUND); x += 2)
      if (labels[y * width + x] !== label) others.push(y * width + x);
  }
  const [own, around] = [cells, others.length > 0 ? others : cells].map((all) =>
    new Uint16Array(SAMPLES).map((_, at) =>
      colourBin(colours, 4 * all[Math.floor(((at + 0.5) * all.length) / SAMPLES)]),
    ),
  );
  const centre = [sumX / area, sumY / area];
  return {
    label,
    origin,
    own,
    around,
    seen: 1,
    missed: 0,
    area,
    centre,
    fullArea: area,
    velocity: [0, 0],
  };
}

/** A thing may shrink by this factor in each frame and still be whole. */
const SHRINKING = 0.97;

/** Shares of its full area: under the first a thing is partly hidden, and under the second all but gone. */
const [PARTLY_HIDDEN, REMNANT] = [0.6, 0.15];

export function isRemnant({ area, fullArea }: Pick<Thing, "area" | "fullArea">): boolean {
  return area < REMNANT * fullArea;
}

/** The thing after one more frame. A part of it tells nothing of its colours and speed. */
export function remember(thing: Thing, image: WorkingImage, labels: Uint16Array): Thing {
  const now = thingIn(image, labels, thing);
  if (!now) return { ...thing, missed: thing.missed + 1 };
  const { area, centre } = now;
  const fullArea = Math.max(area, SHRINKING * thing.fullArea);
  if (area < PARTLY_HIDDEN * fullArea) return { ...thing, missed: 0, area, centre, fullArea };
  const renewed = (old: Uint16Array, fresh: Uint16Array, period: number): Uint16Array =>
    old.map((bin, at) => (at % period === thing.seen % MEMORY ? fresh[at] : bin));
  return {
    ...now,
    fullArea,
    own: renewed(thing.own, now.own, thing.origin === "given" ? 2 * MEMORY : MEMORY),
    around: renewed(thing.around, now.around, MEMORY),
    seen: thing.seen + 1,
    velocity: now.centre.map((it, axis) => (thing.missed ? 0 : it - thing.centre[axis])),
  };
}

function histogramOf(bins: Uint16Array): ColourHistogram {
  const histogram = new ColourHistogram();
  for (const bin of bins) histogram.add(bin, 1);
  return histogram;
}

/** For each of these cells, the log odds by its colour that it is the thing's. */
export function colourOdds(
  thing: Thing,
  { colours }: WorkingImage,
  cells: Int32Array,
): Float32Array {
  const [own, around] = [thing.own, thing.around].map(histogramOf);
  const odds = new Float32Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    const bin = colourBin(colours, 4 * cells[i]);
    odds[i] = own.logOdds(bin, around);
  }
  return odds;
}

/** A colour may be this many times as frequent in a part as in the whole. */
const PART_FACTOR = 3;

/** From 0 to 1: whether `part` has the colours of `whole`. It is Bhattacharyya's coefficient, made one-sided. */
export function likeness(part: Thing, whole: Thing): number {
  const [ofPart, ofWhole] = [part.own, whole.own].map(histogramOf);
  const fitOf = (bin: number): number =>
    Math.min(1, Math.sqrt((PART_FACTOR * ofWhole.near(bin)) / ofPart.near(bin)));
  return part.own.reduce((sum, bin) => sum + fitOf(bin), 0) / SAMPLES;
}
