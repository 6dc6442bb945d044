import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runNode } from "./run.mjs";

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/** Installs the locked packages, unless they are all there already. */
export function installIfNeeded() {
  if (!needsInstall(ROOT)) return;
  const npm = process.env.npm_execpath;
  if (!npm) {
    console.error("The packages are not installed. Run this through npm, or run `npm ci` first.");
    process.exit(1);
  }
  console.error("Installing the packages…");
  // The build needs the development packages, even where NODE_ENV says production.
  runNode(npm, ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"]);
}

/** @param {string} root */
export function needsInstall(root) {
  const modules = join(root, "node_modules");
  if (!existsSync(modules)) return true;
  // `npm ci` would empty a linked folder, which other checkouts share.
  if (lstatSync(modules).isSymbolicLink()) return false;
  // npm writes this record last, so an install that was cut short has none.
  const record = join(modules, ".package-lock.json");
  if (!existsSync(record)) return true;
  const installed = readPackages(record);
  return Object.entries(readPackages(join(root, "package-lock.json"))).some(
    ([path, { version, optional }]) =>
      path !== "" && !optional && installed[path]?.version !== version,
  );
}

/**
 * @param {string} lockFile
 * @returns {Packages}
 */
function readPackages(lockFile) {
  return JSON.parse(readFileSync(lockFile, "utf8")).packages;
}
