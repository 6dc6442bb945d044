/** Files that are named from outside: on the command line, by a second launch or by the system. */
import { app } from "electron";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod";

/** macOS names the files of one drop one by one. Those that come this close together are one set. */
const GATHER_MS = 100;

const SECOND_LAUNCH = z.object({ paths: z.array(z.string()) });

export function pathsOnCommandLine(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith("-"));
  // An app that is not packaged is started as `electron <folder of the app> [files…]`.
  return words.slice(process.defaultApp ? 1 : 0).map(toPath);
}

/** False if Pairfit is running already; it then gets the paths. */
export function claimSingleInstance(paths: string[]): boolean {
  // Not left to the event's `argv`, which Chromium reorders and adds to.
  return app.requestSingleInstanceLock({ paths } satisfies z.infer<typeof SECOND_LAUNCH>);
}

/** A second launch with no files gives no paths. Call this before the app is ready. */
export function onFilesNamed(listener: (paths: string[]) => void): void {
  app.on("second-instance", (_event, _argv, _folder, data) => {
    listener(SECOND_LAUNCH.safeParse(data).data?.paths ?? []);
  });
  const gathered: string[] = [];
  app.on("open-file", (event, path) => {
    event.preventDefault();
    if (gathered.push(path) === 1) setTimeout(() => listener(gathered.splice(0)), GATHER_MS);
  });
}

/** Linux file managers pass URLs. */
function toPath(word: string): string {
  return word.startsWith("file:///") ? fileURLToPath(word) : resolve(word);
}
