import { circle } from "./circle.ts";
import { fundamental } from "./fundamental.ts";
import { homography } from "./homography.ts";
import { line } from "./line.ts";
import type { ModelName } from "./model-name.ts";
import type { Model } from "./model.ts";
import { motion } from "./motion.ts";

export const MODELS: Readonly<Record<ModelName, Model>> = {
  homography,
  fundamental,
  line,
  circle,
  motion,
};
