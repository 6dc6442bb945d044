import type { View } from "../../geometry/views.ts";
import { canBeMasked } from "../../masks/mask.ts";
import type { ExportSubject, Format } from "../format.ts";

const MAX_PNG_LABELS = 255;

/** labelme and COCO measure from the top-left corner of the top-left pixel. */
export const CORNER_ORIGIN = 0.5;

/** The masks show what was painted. */
const PAINT = ["mask strokes", "frozen masks", "ignored regions"] as const;

/** Why a pair has no masks, in any format. */
export function refusesMasks({
  document,
  photos,
}: Pick<ExportSubject, "document"> & { photos: readonly (object | null)[] }): string | null {
  if (!canBeMasked(document.model)) return "only planes and objects between two photos have masks.";
  if (!photos.includes(null)) return null;
  return (
    `masks need both photos, and photo ${photos.indexOf(null) + 1} is missing. ` +
    "Attach it in the window, or name both with --photos."
  );
}

export const mask: Format = {
  name: "mask",
  title: "Masks (PNG of labels)",
  extensions: [".mask.png"],
  photos: "embedded",
  isOfMasks: true,
  holds: () => ["labels", "structure colours", ...PAINT],
  refuses(subject) {
    const last = subject.document.structures.at(-1)?.label ?? 0;
    if (last <= MAX_PNG_LABELS) return refusesMasks(subject);
    return `a PNG holds labels up to ${MAX_PNG_LABELS}, and this pair has label ${last}. Use labelme or coco.`;
  },
  write: async (request) => (await import("./write.ts")).writeMaskPng(request),
};

export const labelme: Format = {
  name: "labelme",
  title: "Masks (labelme)",
  extensions: [".labelme.json"],
  photos: "linked",
  isOfMasks: true,
  holds: () => ["labels", "structure names", "photos", ...PAINT],
  refuses: refusesMasks,
  write: async (request) => (await import("./write.ts")).writeLabelme(request),
};

export const coco: Format = {
  name: "coco",
  title: "Masks (COCO)",
  extensions: [".coco.json"],
  photos: "linked",
  isOfMasks: true,
  holds: () => ["labels", "structure names", "photos", ...PAINT],
  refuses: refusesMasks,
  write: async (request) => (await import("./write.ts")).writeCoco(request),
};

export const VIEW_CHOICES = { 1: [0], 2: [1], both: [0, 1] } as const;

/** The views to export: by default the first, or both if one file holds both. */
export function viewsToWrite(
  format: Format | undefined,
  choice: keyof typeof VIEW_CHOICES = format?.name === coco.name ? "both" : 1,
): readonly View[] {
  return VIEW_CHOICES[choice];
}
