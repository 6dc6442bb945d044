/** `npm start [-- files]`: installs and builds if need be, then does what `pairfit` does. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildIfStale } from "./freshness.mjs";
import { installIfNeeded } from "./install.mjs";
import { ROOT } from "./run.mjs";

installIfNeeded();
buildIfStale();
// npm moves to the project's folder, but files are named from where the user stood.
process.chdir(process.env.INIT_CWD ?? process.cwd());
await import(pathToFileURL(join(ROOT, "dist/host/cli.js")).href);
