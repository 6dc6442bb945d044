import { join } from "node:path";

/** `dist`, seen from the bundle in `dist/electron`. In a packaged app it is inside the asar. */
const BUILT_FOLDER = join(import.meta.dirname, "..");

/** Worker threads and other programs cannot read from an asar, so their files lie beside it. */
export const UNPACKED_FOLDER = BUILT_FOLDER.replace(/app\.asar(?=[\\/]dist$)/, "app.asar.unpacked");

export const PRELOAD_FILE = join(BUILT_FOLDER, "electron", "preload.cjs");
export const ICON_FILE = join(UNPACKED_FOLDER, "icon.png");
export const LICENCES_FILE = join(UNPACKED_FOLDER, "THIRD-PARTY-LICENCES.txt");
