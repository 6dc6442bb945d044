import { whole } from "../counting.ts";
import { MODEL_NAMES, modelsFor, type ModelName } from "../geometry/model-name.ts";
import { InputError } from "../input-error.ts";
import { MAX_POINTS } from "../limits.ts";
import { firstBadCoordinate, type PointSet } from "../points.ts";
import { METHOD_NAMES, type FitSettings } from "./settings.ts";

export function checkFitInput(points: PointSet, model: ModelName, settings: FitSettings): void {
  checkPoints(points, model);
  const { method, seed, detail } = settings;
  if (!METHOD_NAMES.includes(method)) refuse("method", METHOD_NAMES.join(" or "), method);
  if (!Number.isInteger(seed)) refuse("seed", "a whole number", seed);
  if (!(Math.abs(detail) <= 1)) refuse("detail", "a number from -1 to 1", detail);
  for (const name of ["count", "hypotheses", "ikoseRank", "maxStructures"] as const) {
    const value = settings[name];
    if (value !== null && !(Number.isInteger(value) && value >= 1)) {
      refuse(name, "a whole number from 1 up", value);
    }
  }
}

function checkPoints(points: PointSet, model: ModelName): void {
  const { count, dimension, coordinates } = points;
  if (!MODEL_NAMES.includes(model)) refuse("model", `one of ${MODEL_NAMES.join(", ")}`, model);
  const suitable = modelsFor(dimension);
  if (!suitable.includes(model)) {
    const advice = suitable.length > 0 ? ` Try ${suitable.join(" or ")}.` : "";
    throw new InputError(`The ${model} model does not fit rows of ${dimension} numbers.${advice}`);
  }
  if (count > MAX_POINTS) {
    const [actual, limit] = [count, MAX_POINTS].map(whole);
    throw new InputError(`There are ${actual} rows, and the limit is ${limit}. Try a subset.`);
  }
  const bad = firstBadCoordinate(points);
  if (bad >= 0) {
    const row = Math.floor(bad / dimension) + 1;
    throw new InputError(`Row ${row} holds ${coordinates[bad]}, which is not a coordinate.`);
  }
}

function refuse(name: string, expected: string, actual: unknown): never {
  throw new InputError(`The setting ${name} must be ${expected}, not ${String(actual)}.`);
}
