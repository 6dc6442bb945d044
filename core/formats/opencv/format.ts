import { headOf } from "../bytes/binary.ts";
import type { Format } from "../format.ts";

export const opencv: Format = {
  name: "opencv",
  title: "OpenCV YAML",
  extensions: [".yml", ".yaml"],
  holds: () => [
    "labels",
    "scores",
    "models",
    "structure names",
    "structure colours",
    "settings",
    "focal length",
  ],
  write: async (request) => (await import("./write.ts")).writeOpenCv(request),
};

/** It claims no extension, since most `.yml` and `.xml` files in a folder are not matches. */
export const openCvStorage: Format = {
  name: "opencv-storage",
  title: "OpenCV FileStorage",
  extensions: [],
  holds: () => [],
  recognises: ({ bytes }) =>
    /^(\xef\xbb\xbf)?(%YAML|<\?xml[^]*<opencv_storage>)/.test(headOf(bytes)),
  read: async (file, context) => (await import("./read.ts")).readOpenCv(file, context),
};
