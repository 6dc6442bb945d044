import { headOf } from "../bytes/head.ts";
import type { Format } from "../format.ts";

/** A database comes in; text for `feature_importer` and `matches_importer` goes out. */
export const colmap: Format = {
  name: "colmap",
  title: "COLMAP",
  extensions: [".txt", ".db"],
  readOnlyExtensions: [".db"],
  photos: "linked",
  recognises: ({ bytes }) => headOf(bytes).startsWith("SQLite format 3\0"),
  read: async (file, context) => (await import("./read.ts")).readColmap(file, context),
  write: async (request) => (await import("./write.ts")).writeColmap(request),
};
