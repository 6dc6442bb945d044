/** The quick refusals of the formats that are made from the geometry of two views. */
import { hasTwoCameras } from "../motion/calibration.ts";
import type { ExportSubject } from "./format.ts";

export const NO_FOCAL =
  "it needs the focal length, which neither EXIF nor the matches give. Type it into the sidebar, or give --focal.";

export function refusalOfStructures({ document }: ExportSubject): string | null {
  if (!hasTwoCameras(document)) return "it is made from matches between two photos.";
  return document.structures.length === 0 ? "the pair has no structure. Fit it first." : null;
}

export function reasonIn(plan: object | string): string | null {
  return typeof plan === "string" ? plan : null;
}
