import { FormatError } from "../format-error.ts";

type Stored = Record<string, unknown>;

/**
 * Entry n turns a file of version n + 1 into one of version n + 2, so adding one raises the version.
 * Keep a file of every released version in `tests/fixtures/projects`.
 */
const MIGRATIONS: readonly ((older: Stored) => Stored)[] = [
  // Versions 2 and 3 only add fields, and each may be missing.
  (older) => older,
  (older) => older,
];

export const PROJECT_VERSION = MIGRATIONS.length + 1;

/** Brings parsed JSON up to the current version. */
export function migrate(stored: unknown): Stored {
  const { format, version } = Object(stored) as Stored;
  if (format !== "pairfit") {
    throw new FormatError('it is JSON, but not a Pairfit project, which has "format": "pairfit".');
  }
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new FormatError('its "version" is not a whole number from 1 up.');
  }
  if (version > PROJECT_VERSION) {
    throw new FormatError(
      `it was saved by a newer Pairfit (file version ${version}; this one reads up to ` +
        `${PROJECT_VERSION}). Update Pairfit to open it. The file has not been changed.`,
    );
  }
  const steps = MIGRATIONS.slice(version - 1);
  return {
    ...steps.reduce((older, step) => step(older), stored as Stored),
    version: PROJECT_VERSION,
  };
}
