export const MODEL_NAMES = ["homography", "fundamental", "line", "circle", "motion"] as const;

export type ModelName = (typeof MODEL_NAMES)[number];

/** The models that suit rows of this many coordinates, the default first. */
export function modelsFor(dimension: number): ModelName[] {
  if (dimension === 2) return ["line", "circle"];
  if (dimension === 4) return ["homography", "fundamental"];
  return dimension > 4 && dimension % 2 === 0 ? ["motion"] : [];
}

export const MODEL_REQUESTS = [...MODEL_NAMES, "auto"] as const;

/** A model, or `auto` to have one chosen. A result or a document always names a model. */
export type ModelRequest = (typeof MODEL_REQUESTS)[number];
