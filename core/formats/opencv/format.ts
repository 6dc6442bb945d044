import type { Format } from "../format.ts";

export const opencv: Format = {
  name: "opencv",
  title: "OpenCV YAML",
  extensions: [".yml", ".yaml"],
  write: async (request) => (await import("./write.ts")).writeOpenCv(request),
};
