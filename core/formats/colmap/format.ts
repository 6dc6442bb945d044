import { InputError } from "../../input-error.ts";
import { headOf } from "../bytes/binary.ts";
import { baseName } from "../file-name.ts";
import type { Format } from "../format.ts";
import { refusalOfLinks } from "../refusals.ts";

/** A database comes in; text for `feature_importer` and `matches_importer` goes out. */
export const colmap: Format = {
  name: "colmap",
  title: "COLMAP match list",
  extensions: [".txt", ".db"],
  readOnlyExtensions: [".db"],
  photos: "linked",
  namesFromImageFolder: true,
  dropsOutliers: true,
  holds: () => ["photos"],
  refuses: (subject) => refusalOfLinks(subject, (paths) => refusalOfSpaces(paths.map(imageNameOf))),
  recognises: ({ bytes }) => headOf(bytes).startsWith("SQLite format 3\0"),
  read: async (file, context) => (await import("./read.ts")).readColmap(file, context),
  write: async (request) => (await import("./write.ts")).writeColmap(request),
};

/** It is read as `colmap`. A folder of pairs is written as one. */
export const colmapDatabase: Format = {
  name: "colmap-db",
  title: "COLMAP database",
  extensions: [".db"],
  photos: "linked",
  namesFromImageFolder: true,
  dropsOutliers: true,
  holds: () => ["photos", "focal length"],
  refuses: (subject) => refusalOfLinks(subject, () => null),
  write: async (request) => (await import("./write-database.ts")).writeOnePair(request),
};

/** A pair's id is this times the smaller image id, plus the larger. */
export const PAIR_BASE = 2_147_483_647;

/** COLMAP names an image by its path inside one folder. A path that leads out of it loses its folders. */
export function imageNameOf(path: string): string {
  const parts = path.split(/[\\/]/).filter((part) => part !== ".");
  const leadsOut = parts.some((part) => part === ".." || part === "" || part.endsWith(":"));
  return leadsOut ? baseName(path) : parts.join("/");
}

export function checkDistinct(output: string, [first, second]: readonly string[]): void {
  if (first !== second) return;
  throw new InputError(
    `${output}: COLMAP needs the photos to have different names, and both are ${first}. Rename one.`,
  );
}

function refusalOfSpaces(images: readonly string[]): string | null {
  const spaced = images.find((image) => /\s/.test(image));
  if (!spaced) return null;
  return `COLMAP's list of matches cannot name "${spaced}", which has a space. Rename it, or write a COLMAP database.`;
}
