/** A frame and its partner as an ordinary pair, so that all that edits a pair works inside a clip. */
import { type LabelRuns, labelsIn, pixelsOf } from "../../geometry/label-runs.ts";
import type { PixelLabels, Size } from "../../image.ts";
import {
  blankDocument,
  ORIGINS,
  OUTLIER,
  type PairDocument,
  type PhotoReference,
  type Structure,
} from "../../project/document.ts";
import { refit } from "../../project/refit.ts";
import type { FrameTracks } from "../clip.ts";
import { matchesBetween } from "../frame-matches.ts";
import { BACKGROUND, type Thing } from "./project.ts";

/** A row's id is its track's. Rows that the user adds get ids from here on, which no track has. */
export const FIRST_OWN_ROW = 2 ** 30;

/** Quieter than any thing's colour. */
const BACKGROUND_COLOUR = "#dfe3ea";

export type Tracks = Pick<FrameTracks, "ids" | "positions">;

export interface FrameContents {
  readonly photo: PhotoReference;
  readonly mask: LabelRuns;
  readonly tracks: Tracks;
  /** The rows of the pair that begins here, if the user has edited them. */
  readonly rows: PairDocument | null;
}

/** @param things All of the clip's, so that one can be painted where it is missing. */
export function pairOfFrames(
  [first, second]: readonly [FrameContents, FrameContents],
  things: readonly Thing[],
  isReviewed: boolean,
): PairDocument {
  const rows = first.rows ?? trackedRows(first.tracks, second.tracks);
  const under = labelsUnder(rows, pixelsOf(first.mask), first.photo);
  // The masks decide which structure a row is on, unless the user has.
  const labels = rows.labels.map((label, row) =>
    rows.locked[row] || label === OUTLIER ? label : under[row],
  );
  const styles = new Map(things.map((thing) => [thing.id, thing]));
  const ids = new Set([BACKGROUND, ...styles.keys(), ...labelsIn(first.mask), ...labels]);
  const structures = [...ids]
    .filter((id) => id !== OUTLIER)
    .sort((a, b) => a - b)
    .map((id) => structureOf(styles.get(id) ?? { id, name: null, colour: null }));
  const document: PairDocument = {
    ...rows,
    photos: [first.photo, second.photo],
    labels,
    structures,
    nextStructureId: structures[structures.length - 1].id + 1,
    frozenMasks: [first.mask, second.mask],
    status: isReviewed ? "reviewed" : "fitted",
  };
  return refit(document, labels);
}

function trackedRows(first: Tracks, second: Tracks): PairDocument {
  const { points, ids } = matchesBetween(first, second);
  // A position is stored to a hundredth of a pixel, which 32 bits hold only nearly.
  const coordinates = points.coordinates.map((value) => Math.round(100 * value) / 100);
  return {
    ...blankDocument({ ...points, coordinates }, "fundamental"),
    ids,
    nextId: FIRST_OWN_ROW,
    origins: new Uint8Array(ids.length).fill(ORIGINS.flow),
    labels: new Int32Array(ids.length).fill(BACKGROUND),
    labelSource: "fit",
  };
}

function structureOf(thing: Thing): Structure {
  const structure = { ...thing, label: thing.id, fitted: null };
  if (thing.id !== BACKGROUND) return structure;
  return { ...structure, colour: thing.colour ?? BACKGROUND_COLOUR, background: true };
}

/** The cell of a mask in which a point of its photo lies, or the nearest. */
export function cellAt(mask: Size, photo: Size, x: number, y: number): number {
  const along = (value: number, side: keyof Size): number =>
    Math.min(Math.max(Math.floor(((value + 0.5) * mask[side]) / photo[side]), 0), mask[side] - 1);
  return along(y, "height") * mask.width + along(x, "width");
}

/** For each row, the structure that the first frame's mask has under it. */
export function labelsUnder({ points }: PairDocument, mask: PixelLabels, photo: Size): Int32Array {
  const { count, coordinates } = points;
  return new Int32Array(count).map(
    (_, row) =>
      mask.labels[cellAt(mask, photo, coordinates[4 * row], coordinates[4 * row + 1])] ||
      BACKGROUND,
  );
}

/** What is stored of an edited pair: not its photos, masks and styles, which are the clip's. */
export function rowsOf(document: PairDocument): PairDocument {
  return {
    ...document,
    model: "fundamental",
    photos: [null, null],
    structures: [],
    absentStructures: [],
    maskStrokes: [],
    frozenMasks: [null, null],
    offPlane: null,
    status: "fitted",
  };
}
