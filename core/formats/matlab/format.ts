import { headOf, isHdf5 } from "../bytes/binary.ts";
import { extensionOf } from "../file-name.ts";
import type { Format } from "../format.ts";
import { EVERYTHING } from "../left-out.ts";

export const matlab: Format = {
  name: "mat",
  title: "MATLAB (AdelaideRMF)",
  extensions: [".mat"],
  photos: "embedded",
  holds: () => EVERYTHING,
  recognises({ name, bytes }) {
    const head = headOf(bytes);
    // Version 4 has no signature, but its zeros tell it from the text that `save -ascii` writes.
    const mayBeV4 = extensionOf(name) === ".mat" && head.includes("\0\0") && !isHdf5(bytes);
    return /^MATLAB \d\.\d MAT-file/.test(head) || mayBeV4;
  },
  read: async (file, context) => (await import("./read.ts")).readMat(file, context),
  write: async (request) => (await import("./write.ts")).writeMat(request),
};
