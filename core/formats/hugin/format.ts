import { headOf } from "../bytes/binary.ts";
import { extensionOf } from "../file-name.ts";
import type { Format } from "../format.ts";
import { refusalOfLinks } from "../refusals.ts";

export const hugin: Format = {
  name: "pto",
  title: "Hugin project",
  extensions: [".pto"],
  photos: "linked",
  unreadablePhotos: ["HEIC", "AVIF", "WebP"],
  dropsOutliers: true,
  updatesExisting: true,
  holds: () => ["focal length", "photos"],
  refuses: (subject) =>
    refusalOfLinks(subject, (paths) => {
      const odd = paths.find((path) => /["\r\n]/.test(path));
      if (odd === undefined) return null;
      return `Hugin cannot name ${JSON.stringify(odd)}, which has a quotation mark or a line break. Rename it.`;
    }),
  recognises: ({ name, bytes }) =>
    extensionOf(name) === ".pto" || headOf(bytes).includes("# hugin project file"),
  read: async (file, context) => (await import("./read.ts")).readHugin(file, context),
  write: async (request) => (await import("./write.ts")).writeHugin(request),
};
