import type { PairDocument, Structure } from "../project/document.ts";
import type { History } from "../project/history.ts";
import type { View } from "../geometry/views.ts";
import type { Image, PixelLabels, Region, Size } from "../image.ts";
import type { FigureView } from "./figure/view.ts";
import type { Part } from "./left-out.ts";
import type { ReadOptions } from "./read-options.ts";

export interface NamedBytes {
  /** A file name without its folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type { ReadOptions };

/** What the caller of a reader wants done, and what it can lend. */
export interface ReadNeeds {
  /** False leaves labelled structures without models, and chooses the model without the labels. */
  readonly models?: boolean;
  /** False leaves photos that are inside the file packed, and out of `photoSources`. */
  readonly photos?: boolean;
  /** The file holds a method's result, so a column or array named like `pred` is its labels. */
  readonly isResult?: boolean;
  /** Files that the user gave along with it, such as hloc's features with its matches. */
  readonly companions?: readonly NamedBytes[];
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
  /** What was taken off every coordinate to move it to Pairfit's origin. */
  readonly origin?: number;
  /** The labels as numbered by another program, whose 0 may be a structure. */
  readonly labelNumbers?: Float64Array;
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
  readonly origin?: number;
  readonly labelNumbers?: Float64Array;
}

/** A photo as an export sees it. Pixels are decoded only if the format asks for them. */
export interface ExportPhoto extends Size {
  /** Relative to the output file, with forward slashes. */
  readonly path: string;
  /** The EXIF orientation of the file, from 1 to 8. */
  readonly orientation: number;
  /** All of it or a region, shrunk if need be so that no side is longer than `longestSide`. */
  decode(longestSide?: number, region?: Region): Promise<Image>;
  /** Its mask, at full size or at no more than `maxPixels`. */
  readonly mask?: (maxPixels?: number) => Promise<PixelLabels>;
  /** A picture's file. `toPhoto` is the homography from its pixels to the photo's. The rest is black. */
  readonly warp?: (
    toPhoto: readonly number[],
    size: Size,
    type: "png" | "jpeg",
  ) => Promise<Uint8Array>;
}

/** A line of text, from x = 0 along the baseline y = 0. */
export interface Lettering {
  /** Its outlines, as SVG path data. */
  readonly path: string;
  readonly width: number;
  /** False if a box stands for a letter that no font has. */
  readonly isWhole: boolean;
}

/** An SVG, and the pixel at which its corner goes. */
export interface SvgLayer {
  readonly svg: Uint8Array;
  readonly left: number;
  readonly top: number;
}

/** Lent by the host, which has the codecs and the fonts. */
export interface Graphics {
  encodePng(image: Image): Promise<Uint8Array>;
  /** A PNG of SVGs that hold no text, each laid over the last on white. */
  rasterise(size: Size, layers: readonly SvgLayer[]): Promise<Uint8Array>;
  letter(texts: readonly string[], fontSize: number): Promise<Lettering[]>;
}

/** All that decides whether a format takes a pair, and what it leaves out. */
export interface ExportSubject {
  readonly document: PairDocument;
  readonly photos: readonly (Pick<ExportPhoto, "path"> | null)[];
}

export interface ExportRequest extends ExportSubject {
  /** The output's file name. */
  readonly name: string;
  /** Only a project has a place for it. */
  readonly history?: History;
  readonly photos: readonly [ExportPhoto | null, ExportPhoto | null];
  /** The photos whose masks to write; both, if absent. */
  readonly views?: readonly View[];
  /** The label of the structure to picture; the first, if absent. */
  readonly structure?: number;
  /** What a figure shows. Without it, both photos whole with every row. */
  readonly figure?: FigureView;
  readonly graphics: Graphics;
  /** Another program's file that lies in the output's place, for a format that `updatesExisting`. */
  readonly existing?: ExistingFile;
}

export interface ExistingFile {
  readonly bytes: Uint8Array;
  /** The absolute path of each photo that has a file, by which that program may name it. */
  readonly photoPaths: readonly (string | null)[];
}

export interface WrittenFiles {
  /** The output first, then any files that belong beside it, whose names may lead into sub-folders. */
  readonly files: readonly NamedBytes[];
  /** What turned out to be missing from them, though the format `holds` it. */
  readonly leftOut?: readonly string[];
}

export interface Written extends WrittenFiles {
  /** What the document holds that this format has no place for: "structure names". */
  readonly leftOut: readonly string[];
}

export interface Format {
  /** The name for `--to`. */
  readonly name: string;
  readonly title: string;
  /** In lower case with the dot; the first is the one to write. */
  readonly extensions: readonly string[];
  /** Further endings that its files may have, though they do not stand for it. */
  readonly alsoEndsIn?: readonly string[];
  /** Those of `extensions` that Pairfit reads but does not write. */
  readonly readOnlyExtensions?: readonly string[];
  /**
   * `linked`: the written file names its photos by path, so they need files of their own.
   * `embedded`: it is made from their pixels. Absent: the writer never looks at them.
   */
  readonly photos?: "linked" | "embedded";
  /** Its photos' paths start at one folder that holds them all, and not at the written file. */
  readonly namesFromImageFolder?: boolean;
  /** The types of photo that its readers cannot open, and get as JPEG copies. By default HEIC and AVIF. */
  readonly unreadablePhotos?: readonly string[];
  /** It holds masks, and so needs both photos, and planes or objects. */
  readonly isOfMasks?: boolean;
  /** It pictures one structure, which the user may choose. */
  readonly isOfOneStructure?: boolean;
  readonly isFigure?: boolean;
  /** It holds points in space, and not matches. */
  readonly isCloud?: boolean;
  /** Its readers take every row for a true match of a rigid scene, so only `rigidInliers` are written unless all are asked for. */
  readonly dropsOutliers?: boolean;
  /** Written over a file that holds the pair among other things, it keeps those. */
  readonly updatesExisting?: boolean;
  /** What its files have a place for, besides the points. */
  holds(document: PairDocument): readonly Part[];
  /** Why it cannot take a pair, worded to follow "<file name>: ". Null if it can. */
  refuses?(subject: ExportSubject): string | null;
  /**
   * Why it would refuse after all, where only slow geometry can tell. It is for offering the format:
   * `write` finds the same by itself. Ask it only of a pair that `refuses` lets pass.
   */
  refusesOnTrial?(document: PairDocument, structure?: number): Promise<string | null>;
  /** Whether the file is in this format, by a glance at its first bytes or its name. */
  recognises?(file: NamedBytes): boolean;
  /** Throws a `FormatError` at bad input. Call it through `readPair`. */
  read?(file: NamedBytes, context: ReadContext): Promise<Contents | Choice>;
  /** Call it through `formatFor`, which asks `refuses` first. */
  write?(request: ExportRequest): Promise<WrittenFiles>;
}

export type WritableFormat = Omit<Format, "write"> & {
  write(request: ExportRequest): Promise<Written>;
};

/** A message that a read option would settle names it by its flag. */
export const READ_OPTION_FLAG =
  /--(arrays|axes|columns|coordinates|decimal|encoding|matched-size|model)\b/;
