import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runTypeScript } from "./run.mjs";

const SOURCE_FOLDERS = ["core", "electron", "host", "renderer", "resources", "scripts"];
const SOURCE_FILES = ["package.json", "package-lock.json", "tsconfig.base.json"];
/** The build writes these among the sources. */
const GENERATED = join("core", "kernels", "compiled");

/** Holds the fingerprint of the sources that the last whole build was made from. */
export const BUILD_STAMP = join("dist", ".fingerprint");

export function buildIfStale() {
  if (isBuilt(ROOT)) return;
  console.error("Building…");
  runTypeScript("scripts/build.ts");
}

/** @param {string} root */
export function isBuilt(root) {
  const stamp = join(root, BUILD_STAMP);
  return existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(root);
}

/**
 * Changes when a source file is added, removed, renamed or edited.
 *
 * @param {string} root
 */
export function fingerprint(root) {
  const inFolders = SOURCE_FOLDERS.filter((folder) => existsSync(join(root, folder))).flatMap(
    (folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((path) =>
        join(folder, path),
      ),
  );
  const hash = createHash("sha256");
  for (const path of [...SOURCE_FILES, ...inFolders].sort()) {
    const file = join(root, path);
    if (path.startsWith(GENERATED) || !statSync(file, { throwIfNoEntry: false })?.isFile())
      continue;
    hash.update(`${path}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}
