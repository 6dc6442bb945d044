/** The scripts in this folder run before anything is installed, so they use only Node itself. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

/**
 * Runs a program in the project's folder, with its output on standard error.
 *
 * @param {string} program
 * @param {string[]} args
 * @returns {boolean} Whether it succeeded.
 */
export function succeeds(program, args) {
  return spawnSync(program, args, { cwd: ROOT, stdio: ["inherit", 2, 2] }).status === 0;
}

/**
 * Runs a script with this Node, which needs no shell on any system. If it fails, so does this one.
 *
 * @param {string} script Absolute, or relative to the project's folder.
 * @param {string[]} args
 */
export function runNode(script, args) {
  if (!succeeds(process.execPath, [script, ...args])) process.exit(1);
}

/** @param {string} script */
export function runTypeScript(script) {
  runNode("node_modules/tsx/dist/cli.mjs", [script]);
}
