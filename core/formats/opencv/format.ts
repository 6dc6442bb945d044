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
