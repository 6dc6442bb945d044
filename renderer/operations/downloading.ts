import { serialiseProject } from "../../core/formats/project/project-file.ts";
import type { Project } from "../../core/project/history.ts";

/** A browser that asks where to save has this long to read the bytes. */
const DOWNLOAD_MS = 10 * 60 * 1000;

/** With no name, the address gives one. */
export function download(address: string, name = ""): void {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

/** Needs no host, and so is the way out when that is gone. The photos are named, not included. */
export function downloadProject(project: Project, name: string): void {
  const bytes = serialiseProject(project.document, project.history);
  const address = URL.createObjectURL(
    new Blob([bytes as BlobPart], { type: "application/octet-stream" }),
  );
  download(address, name);
  setTimeout(() => URL.revokeObjectURL(address), DOWNLOAD_MS);
}
