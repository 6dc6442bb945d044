import { type Both, forBoth, type Photo } from "../pairs/pair.ts";
import { stepOf, type TaskControl } from "../workers/tasks.ts";
import { overviewOf } from "../workspace/overview.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Jobs, PhotoHashes } from "./contract.ts";

type JobHandlers = {
  [Name in keyof Jobs]: (
    input: Jobs[Name]["input"],
    control: TaskControl,
  ) => Promise<Jobs[Name]["output"]>;
};

/** Of finding more matches, unless the photos' features are remembered. */
const DETECTION_SHARE = 0.9;

export function jobHandlers(workspace: Workspace): JobHandlers {
  const { lanes, matcher, pairs } = workspace;
  const photosOf = (hashes: PhotoHashes): Promise<Both<Photo>> =>
    Promise.all(forBoth((view) => pairs.photo(hashes[view])));
  return {
    match: async ({ photos, settings }, control) =>
      matcher.match(await photosOf(photos), settings, control),
    fit: (input, control) => lanes.fitting.run("fit", input, control),
    overview: ({ folder }, control) => overviewOf(workspace, folder, control),
    chooseModel: (input, control) => lanes.fitting.run("chooseModel", input, control),
    explain: (input, control) => lanes.fitting.run("explain", input, control),
    grow: (input, control) => lanes.fitting.run("grow", input, control),
    async findMore({ photos, settings, ...structure }, control) {
      const detection = stepOf(control, 0, DETECTION_SHARE);
      const features = await matcher.features(await photosOf(photos), settings, detection);
      return lanes.matching.run("findMore", { features, structure }, control);
    },
    snap: async (input, control) =>
      lanes.files.run("snap", { ...input, photos: await photosOf(input.photos) }, control),
  };
}
