import { headOf } from "../bytes/binary.ts";
import { baseName } from "../file-name.ts";
import type { Format } from "../format.ts";
import { refusalOfLinks } from "../refusals.ts";

/** A database comes in; text for `feature_importer` and `matches_importer` goes out. */
export const colmap: Format = {
  name: "colmap",
  title: "COLMAP",
  extensions: [".txt", ".db"],
  readOnlyExtensions: [".db"],
  photos: "linked",
  dropsOutliers: true,
  holds: () => ["photos"],
  refuses: (subject) => refusalOfLinks(subject, (paths) => refusalOfNames(paths.map(baseName))),
  recognises: ({ bytes }) => headOf(bytes).startsWith("SQLite format 3\0"),
  read: async (file, context) => (await import("./read.ts")).readColmap(file, context),
  write: async (request) => (await import("./write.ts")).writeColmap(request),
};

function refusalOfNames(photos: readonly string[]): string | null {
  const spaced = photos.find((photo) => /\s/.test(photo));
  if (spaced)
    return `COLMAP's list of matches cannot name "${spaced}", which has a space. Rename it.`;
  if (new Set(photos).size === photos.length) return null;
  return `COLMAP needs the photos to have different names, and both are ${photos[0]}. Rename one.`;
}
