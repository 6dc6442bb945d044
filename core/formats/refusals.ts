/** Why a format cannot take a pair. Each reason is worded to follow "<file name>: ". */
import { InputError } from "../input-error.ts";
import { hasTwoCameras } from "../motion/calibration.ts";
import type { ExportSubject } from "./format.ts";

export const NO_FOCAL =
  "it needs the focal length, which neither EXIF nor the matches give. Type it into the sidebar, or give --focal.";

export function refusalOfStructures({ document }: ExportSubject): string | null {
  if (!hasTwoCameras(document)) return "it is made from matches between two photos.";
  return document.structures.length === 0 ? "the pair has no structure. Fit it first." : null;
}

/** A plan for a file is a string if it is a refusal. */
export function reasonIn(plan: object | string): string | null {
  return typeof plan === "string" ? plan : null;
}

/** For a format of matches that names its photos. `checkPaths` is given those that have a name. */
export function refusalOfLinks(
  { document, photos }: ExportSubject,
  checkPaths: (paths: string[]) => string | null,
): string | null {
  if (document.points.dimension !== 4) {
    return "this format holds only matches between two photos. Use csv, mat or npz.";
  }
  return checkPaths(
    photos.flatMap(
      (photo, view) =>
        photo?.path ?? (document.sourceImages[view] ?? document.photos[view])?.name ?? [],
    ),
  );
}

/** Throws if the plan for a file is a refusal. */
export function accepted<Plan>(name: string, plan: Plan | string): Plan {
  if (typeof plan === "string") throw new InputError(`${name}: ${plan}`);
  return plan;
}
