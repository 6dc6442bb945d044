import { dirname } from "node:path";
import type { ReviewStatus } from "../../../core/project/document.ts";
import { isEdited } from "../../../core/project/retrospect.ts";
import { type Style, stylesOf } from "../../../core/project/shared-styles.ts";
import { readProject } from "../../../core/formats/project.ts";
import { readNamedBytes } from "../files/disk.ts";
import { literalPath } from "../photos/photo-paths.ts";

/** What a list of pairs needs to know of a project. */
export interface Glance {
  readonly status: ReviewStatus;
  readonly isEdited: boolean;
  readonly styles: readonly Style[];
  readonly photoPaths: readonly string[];
}

export async function glanceAtProject(path: string): Promise<Glance> {
  const project = readProject(await readNamedBytes(path));
  const { status, photos } = project.document;
  const written = photos.flatMap((photo) => photo?.path ?? []);
  const photoPaths = await Promise.all(written.map((one) => literalPath(dirname(path), one)));
  return { status, isEdited: isEdited(project), styles: stylesOf(project.document), photoPaths };
}
