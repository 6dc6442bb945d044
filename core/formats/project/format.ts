import { headOf } from "../bytes/binary.ts";
import { extensionOf } from "../file-name.ts";
import type { Format } from "../format.ts";
import { EVERYTHING } from "../left-out.ts";

export const project: Format = {
  name: "pairfit",
  title: "Pairfit project",
  extensions: [".pairfit"],
  alsoEndsIn: [".json"],
  photos: "linked",
  unreadablePhotos: [],
  holds: () => EVERYTHING,
  recognises: ({ name, bytes }) =>
    extensionOf(name) === ".pairfit" || /^(\xef\xbb\xbf)?\s*\{\s*"/.test(headOf(bytes)),
  async read(file, { warn }) {
    const { readProject } = await import("./project-file.ts");
    const { document, history } = readProject(file, warn);
    return { ...document, history };
  },
  async write({ name, document, history, photos }) {
    const { serialiseProject } = await import("./project-file.ts");
    // A photo's path is relative to the project file, so a copy elsewhere needs new ones.
    const [first, second] = document.photos.map(
      (photo, view) => photo && { ...photo, path: photos[view]?.path ?? photo.path },
    );
    const bytes = serialiseProject({ ...document, photos: [first, second] }, history);
    return { files: [{ name, bytes }] };
  },
};
