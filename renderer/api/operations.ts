import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { thinMaskScene } from "../../core/masks/mask.ts";
import { thinScene } from "../../core/motion/scene.ts";
import type { Operations } from "../../core/pipeline/operations.ts";
import { runJob } from "./client.ts";

/** The pipeline's operations as jobs of the host. Masks and motion send only the rows that decide them. */
export const operations: Operations<readonly (readonly MaskOutline[])[]> = {
  match: (request, control) => runJob("match", request, control),
  fit: (request, control) => runJob("fit", request, control),
  findMovers: (request, control) => runJob("findMovers", request, control),
  findMore: (request, control) => runJob("findMore", request, control),
  masks: (request, control) => runJob("masks", thinMaskScene(request), control),
  motion: (scene, control) => runJob("motion", thinScene(scene), control),
};
