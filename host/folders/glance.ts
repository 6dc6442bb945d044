import { dirname } from "node:path";
import { type ReviewStatus, showsEdits } from "../../core/document/document.ts";
import { parseProject } from "../../core/formats/project.ts";
import { readNamedBytes } from "../files/disk.ts";
import { literalPath } from "../pairs/photo-paths.ts";

/** What a list of pairs needs to know of a project. */
export interface Glance {
  readonly status: ReviewStatus;
  readonly showsEdits: boolean;
  readonly hasImportedLabels: boolean;
  readonly photoPaths: readonly string[];
}

export async function glanceAtProject(path: string): Promise<Glance> {
  const document = parseProject(await readNamedBytes(path));
  const { status, photos, labelSource } = document;
  const written = photos.flatMap((photo) => photo?.path ?? []);
  const photoPaths = await Promise.all(written.map((one) => literalPath(dirname(path), one)));
  return {
    status,
    showsEdits: showsEdits(document),
    hasImportedLabels: labelSource === "file",
    photoPaths,
  };
}
