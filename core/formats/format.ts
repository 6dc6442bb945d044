import type { PairDocument, Structure } from "../document/document.ts";
import type { History } from "../document/history.ts";
import type { View } from "../document/views.ts";
import type { ModelRequest } from "../geometry/model-name.ts";
import type { Image, Size } from "../image.ts";

export interface NamedBytes {
  /** A file name without its folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What the user may say about a file, where the file does not say it. */
export interface ReadOptions {
  /** `auto` chooses even if the file names a model: by its labels, or else when it is fitted. */
  readonly model?: ModelRequest;
  /** The `key` of one of the pairs in a file that holds several. */
  readonly pair?: string;
  /** The meaning of each column of a table, such as `x1,y1,x2,y2,label`. */
  readonly columns?: string;
  readonly decimal?: "point" | "comma";
  /** A label that `TextDecoder` knows, such as `windows-1252`. */
  readonly encoding?: string;
  /** The size of the resized photos in which the points were found. */
  readonly matchedSize?: readonly [Size, Size];
}

/** What the caller of a reader wants done, and what it can lend. */
export interface ReadNeeds {
  /** False leaves labelled structures without models, and chooses the model without the labels. */
  readonly models?: boolean;
  /** False leaves photos that are inside the file packed, and out of `photoSources`. */
  readonly photos?: boolean;
  /** The bytes of another file in the same folder, or null if there is none. */
  readonly readBeside?: (name: string) => Promise<Uint8Array | null>;
}

/** Where a file says that a photo is. */
export type PhotoSource =
  | { readonly kind: "embedded"; readonly name: string; readonly image: Image }
  | {
      readonly kind: "path";
      /**
       * As written in the file: perhaps relative, perhaps from Windows. Not to be trusted. A path
       * that ends in `.*` is a guess: it takes any photo extension, and the photo may not exist.
       */
      readonly path: string;
      /** The points are in the stored pixels, before EXIF rotation. */
      readonly ignoresOrientation: boolean;
    };

export interface PairChoice {
  readonly key: string;
  readonly title: string;
  readonly matchCount: number;
}

export type PhotoSources = readonly [PhotoSource | null, PhotoSource | null];

export interface PairReading {
  readonly kind: "pair";
  readonly format: string;
  /** Its `photos` are set only by a project file; other formats give `photoSources`. */
  readonly document: PairDocument;
  readonly history: History;
  readonly photoSources: PhotoSources;
  readonly warnings: readonly string[];
}

export interface Choice {
  readonly kind: "choice";
  readonly pairs: readonly PairChoice[];
}

export type Reading = PairReading | Choice;

/** What a format's reader is given besides the file. */
export interface ReadContext extends ReadOptions, ReadNeeds {
  /** Reports something that was assumed or skipped, worded to follow "<file name>: ". */
  readonly warn: (message: string) => void;
}

/** A structure as a file knows it. One that has no `fitted` is fitted to its rows. */
export type KnownStructure = Pick<Structure, "label"> & Partial<Structure>;

/** As much of a document as a file holds, already moved to Pairfit's origin. */
export interface Contents extends Partial<Omit<PairDocument, "points" | "structures">> {
  readonly points: PairDocument["points"];
  readonly structures?: readonly KnownStructure[];
  readonly history?: History;
  readonly photoSources?: PhotoSources;
}

/** A photo as an export sees it. Pixels are decoded only if the format asks for them. */
export interface ExportPhoto extends Size {
  /** Relative to the output file, with forward slashes. */
  readonly path: string;
  /** The EXIF orientation of the file, from 1 to 8. */
  readonly orientation: number;
  /** The pixels, shrunk if need be so that no side is longer than `longestSide`. */
  decode(longestSide?: number): Promise<Image>;
}

export interface ExportRequest {
  /** The output's file name. */
  readonly name: string;
  readonly document: PairDocument;
  /** Only a project has a place for it. */
  readonly history?: History;
  readonly photos: readonly [ExportPhoto | null, ExportPhoto | null];
  /** The photos whose masks to write; both, if absent. */
  readonly views?: readonly View[];
  /** Lent by the host, which has the codec. */
  readonly encodePng?: (image: Image) => Promise<Uint8Array>;
}

export interface Written {
  /** The output first, then any files that belong beside it. */
  readonly files: readonly NamedBytes[];
  /** What the document holds that this format has no place for: "structure names". */
  readonly leftOut: readonly string[];
}

export interface Format {
  /** The name for `--to`. */
  readonly name: string;
  readonly title: string;
  /** In lower case with the dot; the first is the one to write. */
  readonly extensions: readonly string[];
  /** Those of `extensions` that Pairfit reads but does not write. */
  readonly readOnlyExtensions?: readonly string[];
  /**
   * `linked`: the written file names its photos by path, so they need files of their own.
   * `embedded`: it is made from their pixels. Absent: the writer never looks at them.
   */
  readonly photos?: "linked" | "embedded";
  /** It holds masks, and so needs both photos, and planes or objects. */
  readonly isOfMasks?: boolean;
  /** Whether the file is in this format, by a glance at its first bytes or its name. */
  recognises?(file: NamedBytes): boolean;
  /** Throws a `FormatError` at bad input. Call it through `readPair`. */
  read?(file: NamedBytes, context: ReadContext): Promise<Contents | Choice>;
  write?(request: ExportRequest): Promise<Written>;
}

export type WritableFormat = Format & Required<Pick<Format, "write">>;
