import { join } from "node:path";
import { BUILT_FOLDER } from "../host/built-folder.ts";

/** A packaged app keeps what worker threads and other programs read beside its asar. */
export const UNPACKED_FOLDER = BUILT_FOLDER.replace(/app\.asar(?=[\\/]dist$)/, "app.asar.unpacked");

export const PRELOAD_FILE = join(BUILT_FOLDER, "electron", "preload.cjs");
export const ICON_FILE = join(UNPACKED_FOLDER, "icon.png");
export const LICENCES_FILE = join(UNPACKED_FOLDER, "THIRD-PARTY-LICENCES.txt");
