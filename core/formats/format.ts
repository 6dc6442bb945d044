import type { PairDocument } from "../document/document.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { Image, Size } from "../image.ts";

export interface NamedBytes {
  /** A file name without its folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What the user may say about a file, where the file does not say it. */
export interface ReadOptions {
  readonly model?: ModelName;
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

/** Where a file says that a photo is. */
export type PhotoSource =
  | { readonly kind: "embedded"; readonly name: string; readonly image: Image }
  | {
      readonly kind: "path";
      /** As written in the file: perhaps relative, perhaps from Windows. Not to be trusted. */
      readonly path: string;
      /** The points are in the stored pixels, before EXIF rotation. */
      readonly ignoresOrientation: boolean;
    };

export interface PairChoice {
  readonly key: string;
  readonly title: string;
  readonly matchCount: number;
}

export type Reading =
  | {
      readonly kind: "pair";
      readonly format: string;
      /** Its `photos` are set only by a project file; other formats give `photoSources`. */
      readonly document: PairDocument;
      readonly photoSources: readonly [PhotoSource | null, PhotoSource | null];
      readonly warnings: readonly string[];
    }
  | { readonly kind: "choice"; readonly pairs: readonly PairChoice[] };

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
  readonly photos: readonly [ExportPhoto | null, ExportPhoto | null];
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
  read?(file: NamedBytes, options: ReadOptions): Promise<Reading>;
  write?(request: ExportRequest): Promise<Written>;
}
