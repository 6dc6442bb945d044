import { mayHaveMotion } from "../../motion/calibration.ts";
import type { Format } from "../format.ts";
import { NO_FOCAL, reasonIn, refusalOfStructures } from "../refusals.ts";

export const ply: Format = {
  name: "ply",
  title: "3D points (PLY)",
  extensions: [".ply"],
  photos: "embedded",
  isCloud: true,
  holds: () => ["labels", "structure colours", "focal length"],
  refuses: (subject) =>
    refusalOfStructures(subject) ?? (mayHaveMotion(subject.document) ? null : NO_FOCAL),
  refusesOnTrial: async (document) => reasonIn((await import("./write.ts")).planPly(document)),
  write: async (request) => (await import("./write.ts")).writePly(request),
};
