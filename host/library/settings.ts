/** A program's options, checked and with nothing else in them, so that they can go to a thread. */
import type * as z from "zod";
import { DEFAULT_MATCH_SETTINGS, type MatchSettings } from "../../core/matching/settings.ts";
import { summarySchema } from "../../core/formats/project/schema.ts";
import type { ReadOptions } from "../../core/formats/read-options.ts";
import { InputError } from "../../core/input-error.ts";
import { readOptionsSchema } from "../storage/folders/manifest.ts";

export function withDefaults<Settings extends object>(
  defaults: Settings,
  options: Partial<Settings>,
): Settings {
  const names = Object.keys(defaults) as (keyof Settings)[];
  return {
    ...defaults,
    ...Object.fromEntries(names.map((name) => [name, options[name] ?? defaults[name]])),
  };
}

export function matchSettingsIn(options: Partial<MatchSettings>): MatchSettings {
  return checked(
    summarySchema.shape.matchSettings.unwrap(),
    withDefaults(DEFAULT_MATCH_SETTINGS, options),
  );
}

export function readOptionsIn(options: ReadOptions): ReadOptions {
  return checked(readOptionsSchema, options);
}

function checked<Value>(schema: z.ZodType<Value>, options: unknown): Value {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`The option ${String(path[0])} is not valid (${message}).`);
}
