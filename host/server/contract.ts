/**
 * The API between the host and the window. This file holds types only.
 *
 * - `POST /api/<call>` takes and gives wire JSON (`core/wire.ts`). A failure is a `Failure`.
 * - `POST /api/jobs/<job>` takes `{ job: <an id for cancel>, input }`. It answers with one
 *   `JobEvent` a line, and ends after the last. `jobs.ts` declares the jobs.
 * - `POST /api/upload?name=<file name>` takes the bytes of a dropped file and gives a `ChosenFile`.
 * - `GET /api/photos/<sha256>?size=<longest side>[&region=left,top,width,height]` gives an image.
 * - `GET /api/thumbnails/<id>[?<stamp>]` gives a small image of a folder's entry or of a demo.
 * - `GET /api/videos/<id>?start=&end=` gives those bytes of a video, and its size as `X-File-Size`.
 * - `POST /api/frames/<draft>?name=<file name>` takes one frame of a video.
 * - `GET /api/downloads/<id>` gives an export as an attachment.
 *
 * The window never sends a path. It names files by ids that the host gave out.
 */
import type { PairDocument, PhotoReference, ReviewStatus } from "../../core/project/document.ts";
import type { ClipEdit } from "../../core/clip/editing/edit.ts";
import type { FrameContents } from "../../core/clip/editing/frame-pair.ts";
import type { Clip, ClipStep, FrameState } from "../../core/clip/editing/project.ts";
import type { DemoScene } from "../demos.ts";
import type { History, Move } from "../../core/project/history.ts";
import type { ProjectStructure, Style } from "../../core/project/project-structures.ts";
import type { NamedBytes, PairChoice, ReadOptions } from "../../core/formats/format.ts";
import type { Size } from "../../core/image.ts";
import type { Progress } from "../../core/progress.ts";
import type { ExportOptions } from "../storage/export.ts";
import type { PhotoProblem } from "../storage/pair.ts";

export type { PhotoProblem };

export interface Failure {
  /** A sentence for the user. */
  readonly message: string;
}

export interface ChosenFile {
  readonly id: string;
  readonly name: string;
  readonly kind: "photo" | "data" | "project" | "folder" | "video";
  /** The folder that holds it, for showing only. */
  readonly place: string;
}

export interface Listing {
  readonly folder: ChosenFile;
  /** From the outermost folder that the picker may show, down to this one's parent. */
  readonly ancestors: readonly ChosenFile[];
  readonly roots: readonly ChosenFile[];
  readonly entries: readonly ChosenFile[];
}

export type SaveState =
  /** Safe in the recovery store, with no file of its own yet. `draft` is a `Draft`'s id. */
  | { readonly kind: "draft"; readonly draft?: string }
  /** `backup` says, as a sentence, where the file that this save replaced is kept. */
  | { readonly kind: "saved"; readonly file: ChosenFile; readonly backup?: string }
  /** The disk is full or read-only, or someone changed or moved the file. It lasts until resolved. */
  | {
      readonly kind: "failed" | "conflict" | "moved";
      readonly message: string;
      readonly draft?: string;
    };

export interface OpenPair {
  readonly id: string;
  readonly title: string;
  /** Two photos open with no rows: the window then runs `match` and `fit`. */
  readonly document: PairDocument;
  readonly history: History;
  readonly saveState: SaveState;
  readonly photoProblems: readonly PhotoProblem[];
  readonly warnings: readonly string[];
  /** For files that are never written to: the newest draft that was made from them, if any. */
  readonly earlierDraft?: Draft;
  /** Present if it was read with the options that the user gave for another file of its folder. */
  readonly readOptions?: ReadOptions;
}

export interface FolderEntry {
  /** To give to `open` as its one file. Edits to the pair are saved as a project in the folder. */
  readonly id: string;
  /** Unique in the folder. It outlasts a restart of the host, which `id` does not. */
  readonly title: string;
  readonly status: ReviewStatus;
  /** Of its structures that have names. */
  readonly styles: readonly Style[];
  /** Why a batch failed on it. */
  readonly failure?: string;
}

export interface OpenFolder {
  readonly id: string;
  readonly title: string;
  readonly entries: readonly FolderEntry[];
  /** Pairs that a batch failed on, and that left no file to open. */
  readonly failed: readonly { readonly title: string; readonly cause: string }[];
  readonly structures: readonly ProjectStructure[];
  readonly warnings: readonly string[];
}

/** A pair of a folder as it is saved, in brief. */
export interface PairSummary {
  /** Changes whenever the pair's files do. */
  readonly stamp: string;
  /** Why it cannot be read, or which photo is lost. */
  readonly problem: string | null;
  readonly isEdited: boolean;
  readonly labelSource: PairDocument["labelSource"];
  readonly rows: number;
  /** The unlocked rows whose labels are worth a look. */
  readonly doubtful: number;
  /** The size of the first photo, if it was found. */
  readonly photo: Size | null;
  /** `dots` is x, y, x, y… in the first view, of an even sample of the rows. */
  readonly structures: readonly { readonly colour: string; readonly dots: readonly number[] }[];
}

/** A clip's state, with only those frames that have changed since the revision that was asked about. */
export interface ClipNews extends Pick<Clip, "things"> {
  readonly revision: number;
  readonly frames: Readonly<Record<number, FrameState>>;
  /** Whether a correction waits for the job `carryClip`. */
  readonly canCarry: boolean;
  readonly past: readonly Pick<ClipStep, "description" | "index">[];
  readonly future: ClipNews["past"];
  /** Why `masks/` is not up to date. */
  readonly warning: string | null;
}

export interface OpenedClip extends Pick<Clip, "files" | "size" | "frameRate"> {
  readonly id: string;
  /** A blank one, under whose id any pair of the clip can be exported. */
  readonly pair: OpenPair;
  readonly news: ClipNews;
}

/** `stop` gives up the corrections that are still to be carried. */
export type ClipMove =
  | { readonly kind: "edit"; readonly edit: ClipEdit }
  | { readonly kind: "travel"; readonly steps: number }
  | { readonly kind: "stop" };

export type Opened =
  | { readonly kind: "pair"; readonly pair: OpenPair }
  /** `frames` is above 0 if its photos may be a clip instead. */
  | { readonly kind: "folder"; readonly folder: OpenFolder; readonly frames: number }
  /** Give the same file to the job `openClip`. */
  | { readonly kind: "clip" }
  /** The window decodes it into a `newClip`. */
  | { readonly kind: "video"; readonly file: ChosenFile }
  /** Open the same files again with `options.pair`. */
  | { readonly kind: "choice"; readonly pairs: readonly PairChoice[] }
  /** One photo alone: the window waits for a second, or attaches it to what is open. */
  | { readonly kind: "photo"; readonly file: ChosenFile; readonly photo: PhotoReference };

export interface Draft {
  /** To give to `open` as its one file. */
  readonly id: string;
  readonly title: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
}

export interface Demo extends Pick<
  DemoScene,
  "title" | "description" | "guide" | "shows" | "shapes"
> {
  /** To give to `open` as its one file. */
  readonly id: string;
}

export interface ExportFormat {
  readonly name: string;
  readonly title: string;
  readonly extension: string;
  readonly purpose: "labels" | "masks" | "figure" | "warp" | "reconstruction";
  readonly isFigure: boolean;
  readonly dropsOutliers: boolean;
  /** Its files name their photos, so copies of those can come with them. */
  readonly linksPhotos: boolean;
  /** Photos of these types, such as HEIC, always come with it, as JPEG copies. */
  readonly convertedTypes: readonly string[];
}

/** A format as it would take one pair. */
export interface ExportOffer extends ExportFormat {
  /** What the pair has that the format has no place for. */
  readonly leftOut: readonly string[];
  /** Why the format cannot take the pair, if it cannot. */
  readonly refusal: string | null;
  /** The name of the structure that a picture would show. */
  readonly pictured: string | null;
}

export interface Start {
  readonly version: string;
  /** Named on the command line or by the OS. */
  readonly files: readonly ChosenFile[];
  /** Each opens by its one id, also if it is two photos. */
  readonly recent: readonly ChosenFile[];
  /** Work that has no file yet, newest first. */
  readonly drafts: readonly Draft[];
  readonly demos: readonly Demo[];
  readonly exportFormats: readonly ExportFormat[];
}

export interface Exported {
  readonly names: readonly string[];
  readonly leftOut: readonly string[];
  /** Pairs that could not be exported, each as a sentence. */
  readonly failures: readonly string[];
  /** Files that kept a pair from being exported. The same job with `overwrite` replaces them. */
  readonly obstacles: readonly { readonly name: string; readonly reason: string }[];
  /** The names of the copies of files that were replaced. */
  readonly backups: readonly string[];
  /** The address to fetch, if no target was given. Several files come as one zip. */
  readonly download: string | null;
}

interface Call<Input, Output> {
  input: Input;
  output: Output;
}

/** All of a pair's work. */
export interface Whole {
  pair: string;
  document: PairDocument;
  history: History;
  /** The caller's number for this state, which an `edit` then starts from. A pair opens at 0. */
  revision?: number;
}

/** Without a `target`, an export is offered as a download. */
export interface ExportInput extends Omit<Whole, "revision"> {
  format: string;
  target?: string;
  overwrite?: boolean;
  options?: Omit<ExportOptions, "format" | "views">;
}

/** A figure that the window drew, as an SVG or PNG file. */
export interface DrawingExportInput extends Pick<
  ExportInput,
  "pair" | "document" | "target" | "overwrite"
> {
  file: NamedBytes;
}

/** `target` is a folder. `subfolder` names one in it to export to, which is made if need be. */
export interface FolderExportInput extends Pick<ExportInput, "format" | "target" | "overwrite"> {
  folder: string;
  subfolder?: string;
  options?: Pick<ExportOptions, "outliers" | "history" | "withPhotos">;
}

type Nothing = Record<string, never>;

export interface Calls {
  start: Call<Nothing, Start>;
  /** The browser's picker. It shows folders and files that Pairfit opens, inside the served roots. */
  browse: Call<{ folder?: string }, Listing>;
  /** The browser's "save as": a file of this name in a folder that `browse` gave. */
  nameFile: Call<{ folder: string; name: string }, { file: ChosenFile; exists: boolean }>;
  open: Call<{ files: string[]; options?: ReadOptions }, Opened>;
  /** The folder as it is on the disk now. */
  listFolder: Call<{ folder: string }, OpenFolder>;
  summariseEntry: Call<{ entry: string }, PairSummary>;
  /** Writes the folder's structures to its manifest. */
  recordStructures: Call<{ folder: string }, Nothing>;
  /** Leads a folder's entry to the project that its pair was saved as. */
  moveEntry: Call<{ entry: string; project: string }, Nothing>;
  /** Stores the document, in its project file or else as a draft. It is on disk when this answers. */
  save: Call<Whole & { overwrite?: boolean }, SaveState>;
  saveAs: Call<Whole & { target: string }, SaveState>;
  /**
   * As `save`, for the moves that lead from `revision` to the next. `stale` means that the host's
   * copy is not at that revision, as after a restart: nothing was done, and it needs a `save`.
   */
  edit: Call<
    { pair: string; revision: number; moves: readonly Move[] },
    SaveState | { readonly kind: "stale" }
  >;
  /** Whether another program has changed or removed the pair's project. */
  isOutdated: Call<{ pair: string }, boolean>;
  close: Call<{ pair: string }, Nothing>;
  discardDraft: Call<{ draft: string }, Nothing>;
  /** Reads a photo to attach or relink. The window puts the reference into its document. */
  addPhoto: Call<{ file: string }, PhotoReference>;
  exportOffers: Call<
    Pick<Whole, "pair" | "document"> & { structure?: number },
    readonly ExportOffer[]
  >;
  /** An empty draft for a video's frames. */
  newClip: Call<{ title: string }, { draft: string }>;
  /** Any move is on disk when this answers. */
  clipNews: Call<{ clip: string; since: number; move?: ClipMove }, ClipNews>;
  clipFrame: Call<{ clip: string; index: number }, { state: FrameState; contents: FrameContents }>;
  /** Ends a job at once, by the `job` id that the window sent with it. */
  cancel: Call<{ job: string }, Nothing>;
}

export type JobEvent<Output> =
  | ({ readonly kind: "progress" } & Progress)
  | { readonly kind: "done"; readonly output: Output }
  | ({ readonly kind: "failed" } & Failure)
  | { readonly kind: "cancelled" };
