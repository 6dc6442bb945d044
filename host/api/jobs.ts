import { type Both, forBoth, type Photo } from "../pairs/pair.ts";
import type { TaskControl } from "../workers/tasks.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Jobs, PhotoHashes } from "./contract.ts";

export type JobHandlers = {
  [Name in Exclude<keyof Jobs, "findMore" | "snap">]: (
    input: Jobs[Name]["input"],
    control: TaskControl,
  ) => Promise<Jobs[Name]["output"]>;
};

export function jobHandlers({ lanes, matcher, pairs }: Workspace): JobHandlers {
  const photosOf = (hashes: PhotoHashes): Both<Photo> =>
    forBoth((view) => pairs.photo(hashes[view]));
  return {
    match: ({ photos, settings }, control) => matcher.match(photosOf(photos), settings, control),
    fit: (input, control) => lanes.fitting.run("fit", input, control),
    explain: (input, control) => lanes.fitting.run("explain", input, control),
    grow: (input, control) => lanes.fitting.run("grow", input, control),
  };
}
