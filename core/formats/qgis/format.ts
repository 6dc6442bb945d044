import { headOf } from "../bytes/binary.ts";
import { extensionOf } from "../file-name.ts";
import type { Format } from "../format.ts";

export const qgis: Format = {
  name: "qgis",
  title: "QGIS control points",
  extensions: [".points"],
  holds: () => [],
  recognises: ({ name, bytes }) =>
    extensionOf(name) === ".points" || /^(\xef\xbb\xbf)?(#CRS:|mapX\WmapY\W)/.test(headOf(bytes)),
  read: async (file, context) => (await import("./read.ts")).readQgis(file, context),
};
