import type { Format } from "../format.ts";
import { EVERYTHING } from "../left-out.ts";
import { reasonIn, refusalOfStructures } from "../refusals.ts";
import type { PictureKind } from "./write.ts";

function picture(kind: PictureKind, title: string): Format {
  return {
    name: kind,
    title,
    extensions: [".png", ".jpg", ".jpeg"].map((type) => `.${kind}${type}`),
    photos: "embedded",
    isOfOneStructure: true,
    // A warped photo is not expected to hold labels, so nothing is reported as left out.
    holds: () => EVERYTHING,
    refuses: (subject) =>
      refusalOfStructures(subject) ??
      (subject.photos.includes(null)
        ? "it needs both photos. Attach them in the window, or name them with --photos."
        : null),
    refusesOnTrial: async (document, structure) =>
      reasonIn((await import("./write.ts")).planPictures(kind, document, structure)),
    write: async (request) => (await import("./write.ts")).writePictures(kind, request),
  };
}

export const aligned = picture("aligned", "Photo 2 aligned onto photo 1");
export const front = picture("front", "A plane from the front");
export const rectified = picture("rectified", "Rectified stereo pair");
