import type { MatchSettings } from "../matching/settings.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName, ModelRequest } from "../geometry/model-name.ts";
import { DEFAULT_FIT_SETTINGS, type FitSettings } from "../hf/settings.ts";
import type { Size } from "../image.ts";
import type { PointSet } from "../points.ts";
import type { LabelRuns } from "../geometry/label-runs.ts";
import type { MaskStroke, PhotoArea } from "../geometry/painting.ts";
import type { Point } from "../geometry/views.ts";

export const OUTLIER = 0;

/** In `shownLabels`, an off-plane match. It is never stored: the row's label is 0. */
export const OFF_PLANE = -1;

/** In `reference`, a row that was added after the reference labels were made. */
export const NO_REFERENCE = -1;

/** Where a row came from. Projects store these numbers. */
export const ORIGINS = { imported: 0, detected: 1, guided: 2, byHand: 3, flow: 4 } as const;

export const REVIEW_STATUSES = ["new", "fitted", "reviewed"] as const;

export type ReviewStatus = (typeof REVIEW_STATUSES)[number];

export interface PhotoReference extends Size {
  /** The name to show. */
  readonly name: string;
  /** Where it lay at the last save, relative to the project file, with forward slashes. */
  readonly path: string | null;
  /** SHA-256 of the photo's file, in hex. The API serves photos by it. */
  readonly sha256: string;
  /** The focal length in pixels, if the file's EXIF tells it. */
  readonly focal?: number;
  /** A pixel's width over its height, if the file says that it is not square. */
  readonly pixelAspect?: number;
  /** The file's EXIF orientation, unless that is 1. */
  readonly orientation?: number;
}

/** The projection, field of view, distortion, shift, shear and rotation of Hugin's `i` line. */
export const HUGIN_PARAMETERS = [
  "f",
  "v",
  "r",
  "p",
  "y",
  "a",
  "b",
  "c",
  "d",
  "e",
  "g",
  "t",
] as const;

/**
 * An image as COLMAP, hloc, Hugin or QGIS describes it. They ignore EXIF rotation, so while its view
 * has no photo, that view's coordinates are in the stored pixels of this image.
 */
export interface SourceImage {
  /** As the file wrote it, with any folders. */
  readonly name: string;
  /** Before EXIF rotation. */
  readonly size?: Size;
  readonly hugin?: Readonly<Partial<Record<(typeof HUGIN_PARAMETERS)[number], number>>>;
}

/** A plane, an object or the like. Fits and edits change its rows, and it stays the same structure. */
export interface Structure {
  /** It keeps this for good, and no other structure of the pair ever gets it. */
  readonly id: number;
  /** The number by which its rows, the user and exports refer to it. A label that is free is used again. */
  readonly label: number;
  /** The user's name for it; null shows as "Plane 2" or the like. */
  readonly name: string | null;
  /** `#rrggbb`; null takes the palette's colour for the label. */
  readonly colour: string | null;
  /** The model of its rows; null while they are too few to give one. */
  readonly fitted: FittedModel | null;
  /** In a fit of objects: this is the still scene. At most one structure is. */
  readonly background?: true;
  /** In a fit of objects: it bends, so its F does not describe all of its matches. */
  readonly rigid?: false;
  /** The user chose `background` and `rigid` as they are. A fit keeps them. */
  readonly kindLocked?: true;
}

/** A structure with a name, a colour, a locked kind or strokes that the last fit did not find. A later one may. */
export interface AbsentStructure extends Omit<Structure, "fitted"> {
  /** The model under which it was last found. */
  readonly model: ModelName;
  /** The ids of the rows that it had. */
  readonly rows: readonly number[];
  /** Each with the place that it had among the document's. */
  readonly strokes: readonly (MaskStroke & { readonly at: number })[];
}

/**
 * An annotated pair. It is never changed: an edit makes a new one that shares the arrays it left
 * alone. Every typed array has one entry for each row of `points`.
 */
export interface PairDocument {
  readonly model: ModelName;
  /** Present while the model is left to Pairfit: why it chose this one, or null until it has. */
  readonly autoModel?: { readonly reason: string | null };
  readonly photos: readonly [PhotoReference | null, PhotoReference | null];
  readonly sourceImages: readonly [SourceImage | null, SourceImage | null];
  readonly points: PointSet;
  /** Rising. A row keeps its id for good, whereas its index changes as rows before it go. */
  readonly ids: Int32Array;
  /** Above every id that a row has had. */
  readonly nextId: number;
  /** One of `ORIGINS`. */
  readonly origins: Uint8Array;
  /** The matcher's score; lower is better, and NaN is none. */
  readonly scores: Float64Array | null;
  readonly labels: Int32Array;
  /** 1 where the user set or accepted the label. A fit keeps such labels. */
  readonly locked: Uint8Array;
  /** 1 where the user looked at this one row and let its locked label stand. An audit skips it. */
  readonly confirmed: Uint8Array;
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: Float64Array;
  /**
   * In a fit of planes, 1 for each correct match that lies on none of them; null if there never was
   * one. Such a row has label 0 and is not locked.
   */
  readonly offPlane: Uint8Array | null;
  /** Labels to compare with, such as the ones that the file held before it was fitted. */
  readonly reference: Int32Array | null;
  /** One for each label above 0 that a row, a stroke or a frozen mask has, by rising label. */
  readonly structures: readonly Structure[];
  readonly absentStructures: readonly AbsentStructure[];
  /** Above every id that a structure has had. */
  readonly nextStructureId: number;
  /** x1, y1, x2, y2 of each match that the user deleted or moved, so that no matching brings it back. */
  readonly deletedMatches: readonly number[];
  /** Where the unlocked labels came from. */
  readonly labelSource: "none" | "file" | "fit";
  readonly fitSettings: FitSettings;
  /** Null if the matches came from a file. */
  readonly matchSettings: MatchSettings | null;
  readonly maskStrokes: readonly MaskStroke[];
  /** For each photo, null while its mask follows the matches. A frozen one has its strokes painted in. */
  readonly frozenMasks: readonly [LabelRuns | null, LabelRuns | null];
  /** For each photo, what is kept out of the matching and the masks. */
  readonly ignored: readonly [PhotoArea | null, PhotoArea | null];
  /** Each view's focal length in pixels, as the user gave it. It overrules EXIF. */
  readonly focal: readonly [number, number] | null;
  /** Each view's, as the user gave it. Null puts it at the photo's centre. */
  readonly principalPoints: readonly [Point, Point] | null;
  readonly status: ReviewStatus;
  readonly note: string;
}

/** Whether a file, a fit or the user has labelled anything. */
export function hasLabels({ labelSource, locked, structures }: PairDocument): boolean {
  return labelSource !== "none" || structures.length > 0 || locked.includes(1);
}

/** The labels as markers and legends tell them apart: with `OFF_PLANE` for the off-plane matches. */
export function shownLabels({
  labels,
  offPlane,
}: Pick<PairDocument, "labels" | "offPlane">): Int32Array {
  if (!offPlane) return labels;
  const shown = labels.slice();
  for (let row = 0; row < shown.length; row++) if (offPlane[row]) shown[row] = OFF_PLANE;
  return shown;
}

export function isStyled({ name, colour }: Pick<Structure, "name" | "colour">): boolean {
  return name !== null || colour !== null;
}

/** Whether anything of the user's would be lost with it. */
export function holdsWork(absent: AbsentStructure): boolean {
  return isStyled(absent) || absent.kindLocked === true || absent.strokes.length > 0;
}

/** The lowest id above all of theirs, and no lower than `least`. */
export function idAbove(structures: readonly Pick<Structure, "id">[], least = 1): number {
  return structures.reduce((next, { id }) => Math.max(next, id + 1), least);
}

/** A document of these points with nothing labelled. */
export function blankDocument(points: PointSet, model: ModelName): PairDocument {
  return {
    model,
    photos: [null, null],
    sourceImages: [null, null],
    points,
    ids: new Int32Array(points.count).map((_, row) => row),
    nextId: points.count,
    origins: new Uint8Array(points.count),
    scores: null,
    labels: new Int32Array(points.count),
    locked: new Uint8Array(points.count),
    confirmed: new Uint8Array(points.count),
    doubt: new Float64Array(points.count),
    offPlane: null,
    reference: null,
    structures: [],
    absentStructures: [],
    nextStructureId: 1,
    deletedMatches: [],
    labelSource: "none",
    fitSettings: DEFAULT_FIT_SETTINGS,
    matchSettings: null,
    maskStrokes: [],
    frozenMasks: [null, null],
    ignored: [null, null],
    focal: null,
    principalPoints: null,
    status: "new",
    note: "",
  };
}

/** The document as it waits for a fit with this request. Its structures are not fitted again. */
export function requestModel(document: PairDocument, request: ModelRequest): PairDocument {
  if (request === "auto") return { ...document, autoModel: { reason: null } };
  const offPlane = request === "homography" ? document.offPlane : null;
  const named = { ...document, model: request, offPlane };
  delete named.autoModel;
  return named;
}

/** What the next fit is asked for. A choice stands once it is made, so edits keep their meaning. */
export function modelToFit({ model, autoModel }: PairDocument): ModelRequest {
  return autoModel?.reason === null ? "auto" : model;
}
