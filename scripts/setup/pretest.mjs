/** Gets a fresh clone ready for `npm test`. */
import { buildIfStale } from "./freshness.mjs";
import { installIfNeeded } from "./install.mjs";
import { runTypeScript } from "./run.mjs";

installIfNeeded();
buildIfStale();
runTypeScript("scripts/install-chromium.ts");
