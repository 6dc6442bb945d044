/** Brings the JSON of every released project version up to the current one. */
import { spliceBetween } from "../../project/change.ts";
import { FormatError } from "../format-error.ts";

/** JSON that has not been validated. A migration leaves what it cannot read for the reader to judge. */
type Stored = Record<string, unknown>;

/**
 * Entry n turns a file of version n + 1 into one of version n + 2, so adding one raises the version.
 * Keep a file of every released version in `tests/fixtures/projects`.
 */
const MIGRATIONS: readonly ((older: Stored) => Stored)[] = [
  // Versions 2 and 3 added only fields that a script may leave out too.
  (older) => older,
  (older) => older,
  toVersion4,
  // Version 5 added optional fields and an origin, which a reader of version 4 would lose.
  (older) => older,
  // Version 6 added frozen masks, and the tool and the filled areas of a stroke.
  (older) => older,
];

export const PROJECT_VERSION = MIGRATIONS.length + 1;

export function migrate(stored: unknown): Stored {
  const { format, version } = objectOf(stored);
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

/**
 * Structures get ids, and `narrow-spread` is stored as it is reported. A step holds only the strokes
 * that it changes. The matches that the user deleted are taken from the steps that deleted them.
 */
function toVersion4(older: Stored): Stored {
  const history = objectOf(older.history);
  const strokes = listOf(older.maskStrokes);
  const [past, future] = [history.past, history.future].map((it) => stepsToVersion4(it, strokes));
  let deletedMatches: unknown[] = [];
  for (const step of older.dimension === 4 ? listOf(past).map(objectOf) : []) {
    if (!/^Delete \d/.test(String(step.description))) continue;
    const change = objectOf(step.change);
    const undone = { keep: deletedMatches.length, append: [] };
    change.lists = { ...objectOf(change.lists), deletedMatches: undone };
    const coordinates = listOf(objectOf(change.points).values);
    const isSound = coordinates.length % 4 === 0 && coordinates.every(Number.isFinite);
    if (isSound) deletedMatches = deletedMatches.concat(coordinates);
  }
  const labels = [older, ...[past, future].flatMap(listOf).map(fieldsOfStep)]
    .flatMap(({ structures }) => listOf(structures))
    .map((structure) => Number(objectOf(structure).label) || 0);
  return {
    ...older,
    structures: structuresToVersion4(older.structures),
    nextStructureId: labels.reduce((most, label) => Math.max(most, label), 0) + 1,
    deletedMatches,
    ...(older.history !== undefined && { history: { ...history, past, future } }),
  };
}

/** Until now a structure was its label, so that is its id. */
function structuresToVersion4(structures: unknown): unknown {
  if (!Array.isArray(structures)) return structures;
  return structures.map(objectOf).map((structure) => {
    const fitted = objectOf(structure.fitted);
    const isNarrow = fitted.degeneracyCause !== undefined && fitted.degeneracy === null;
    return {
      ...structure,
      id: structure.label,
      ...(isNarrow && { fitted: { ...fitted, degeneracy: "narrow-spread" } }),
    };
  });
}

/** The last step is the nearest to the present, whose strokes are `present`. */
function stepsToVersion4(steps: unknown, present: readonly unknown[]): unknown {
  if (!Array.isArray(steps)) return steps;
  let strokes = present;
  const migrated = steps.toReversed().map((stored) => {
    const step = objectOf(stored);
    const { maskStrokes, structures, ...fields } = fieldsOfStep(step);
    if (!(step.change instanceof Object)) return stored;
    if (structures !== undefined) fields.structures = structuresToVersion4(structures);
    const change: Stored = { ...step.change, ...("fields" in step.change && { fields }) };
    if (Array.isArray(maskStrokes)) {
      change.lists = { maskStrokes: spliceBetween(strokes, maskStrokes) ?? undefined };
      strokes = maskStrokes;
    }
    return { ...step, ...(step.description === "Earlier steps" && { isFolded: true }), change };
  });
  return migrated.reverse();
}

function fieldsOfStep(step: unknown): Stored {
  return objectOf(objectOf(objectOf(step).change).fields);
}

function objectOf(value: unknown): Stored {
  return Object(value) as Stored;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
