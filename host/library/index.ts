/** `import … from "pairfit/node"`. What it exports stays in every release. */
export type { ModelName, ModelRequest } from "../../core/geometry/model-name.ts";
export { InputError } from "../../core/input-error.ts";
export type { Progress } from "../../core/progress.ts";
export { Pair } from "./pair.ts";
export type * from "./types.ts";
