import type { ExportSubject } from "./format.ts";

/** For a format of matches that names its photos. `checkPaths` is given those that have a name. */
export function refusalOfLinks(
  { document, photos }: ExportSubject,
  checkPaths: (paths: string[]) => string | null,
): string | null {
  if (document.points.dimension !== 4) {
    return "this format holds only matches between two photos. Use csv, mat or npz.";
  }
  return checkPaths(
    photos.flatMap((photo, view) => photo?.path ?? document.photos[view]?.name ?? []),
  );
}
