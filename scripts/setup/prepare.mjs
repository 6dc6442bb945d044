/** npm runs this after `npm ci`, before `npm pack`, and when it installs Pairfit from a git URL. */
import { buildIfStale } from "./freshness.mjs";

buildIfStale();
