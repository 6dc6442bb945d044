import { headOf } from "../bytes/binary.ts";
import type { Format } from "../format.ts";
import { EVERYTHING } from "../left-out.ts";

export const numpy: Format = {
  name: "npz",
  title: "NumPy arrays",
  extensions: [".npz", ".npy"],
  readOnlyExtensions: [".npy"],
  holds: () => EVERYTHING.filter((part) => part !== "photos"),
  recognises: ({ bytes }) => /^(PK[^ -\xff]{2}|\x93NUMPY)/.test(headOf(bytes)),
  read: async (file, context) => (await import("./read.ts")).readNumpy(file, context),
  write: async (request) => (await import("./write.ts")).writeNpz(request),
};
