import { headOf } from "../bytes/head.ts";
import { extensionOf } from "../file-name.ts";
import type { Format } from "../format.ts";

export const hugin: Format = {
  name: "pto",
  title: "Hugin project",
  extensions: [".pto"],
  photos: "linked",
  recognises: ({ name, bytes }) =>
    extensionOf(name) === ".pto" || headOf(bytes).includes("# hugin project file"),
  read: async (file, context) => (await import("./read.ts")).readHugin(file, context),
  write: async (request) => (await import("./write.ts")).writeHugin(request),
};
