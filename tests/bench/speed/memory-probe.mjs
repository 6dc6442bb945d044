/** Preloaded into a process: writes its resident bytes, now and at their peak, to descriptor 3. */
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const INTERVAL_MS = 100;

function report() {
  writeSync(3, `${process.memoryUsage.rss()} ${1024 * process.resourceUsage().maxRSS}\n`);
}

if (isMainThread) {
  setInterval(report, INTERVAL_MS).unref();
  process.on("exit", report);
}
