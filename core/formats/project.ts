/** The project file: JSON that holds a whole document. `docs/project.schema.json` describes it. */
import { COLUMN_NAMES, type Values } from "../project/columns.ts";
import type { PairDocument, Structure } from "../project/document.ts";
import { type History, type Project, type Step, UNKNOWN_HISTORY } from "../project/history.ts";
import type { RowIdentities } from "../project/identify-rows.ts";
import { modelsFor } from "../geometry/model-name.ts";
import { MAX_POINTS } from "../limits.ts";
import { pointsFromRows, type PointSet } from "../points.ts";
import { decodeText } from "./bytes/text.ts";
import type { NamedBytes } from "./format.ts";
import { blameFile, checkRowCount, FormatError } from "./format-error.ts";
import { structuresOf } from "./labels.ts";
import { withAdditions } from "./project/additions.ts";
import { checksumsOf } from "./project/checksums.ts";
import { countRows } from "./project/count-rows.ts";
import { migrate, PROJECT_VERSION } from "./project/migrations.ts";
import { firstVersionSchema, summarySchema, type ProjectFile } from "./project/schema.ts";
import { invalidField, parseJson, validate } from "./project/validate.ts";

/** Short lines keep the file easy to read and its changes easy to see in version control. */
const LINE_OF_VALUES = /(?:[^,]+,){20}/gy;

const PARAMETER_COUNTS = { homography: 9, fundamental: 9, line: 3, circle: 3 };

export function parseProject(file: NamedBytes): PairDocument {
  return readProject(file).document;
}

export function readProject(file: NamedBytes): Project {
  try {
    checkRowCount(countRows(file.bytes, MAX_POINTS));
    const { text, guessed } = decodeText(file.bytes);
    // The next save would make a wrong guess lasting.
    if (guessed) throw new FormatError("it is not valid UTF-8. Save it as UTF-8 in your editor.");
    const stored = migrate(parseJson(text));
    if (Array.isArray(stored.points)) checkRowCount(stored.points.length);
    const project = validate(firstVersionSchema, stored);
    checkRows(project);
    checkModels(project);
    return withAdditions(toDocument(project), stored);
  } catch (error) {
    throw blameFile(file.name, error);
  }
}

function checkRows({
  dimension,
  points,
  labels,
  locked,
  doubt,
  scores,
  reference,
}: ProjectFile): void {
  const ragged = points.findIndex((point) => point.length !== dimension);
  if (ragged >= 0) throw invalidField(`points[${ragged}]`, `expected ${dimension} numbers`);
  for (const [field, values] of Object.entries({ labels, locked, doubt, scores, reference })) {
    if (values && values.length !== points.length) {
      throw invalidField(field, `${values.length} entries for ${points.length} points`);
    }
  }
}

function checkModels({ model, dimension, structures }: ProjectFile): void {
  if (!modelsFor(dimension).includes(model)) {
    throw invalidField("model", `${model} cannot fit rows of ${dimension} numbers`);
  }
  const suits = (count: number): boolean =>
    model === "motion" ? count > 0 && count % dimension === 0 : count === PARAMETER_COUNTS[model];
  const bad = structures.findIndex(({ fitted }) => fitted && !suits(fitted.parameters.length));
  if (bad >= 0) throw invalidField(`structures[${bad}]`, `not the parameters of a ${model}`);
}

function toDocument(project: ProjectFile): Omit<PairDocument, keyof RowIdentities> {
  const { model, photos, labelSource, fitSettings, matchSettings, status, note } = project;
  const labels = new Int32Array(project.labels);
  return {
    model,
    ...(project.autoModel && { autoModel: project.autoModel }),
    photos,
    points: pointsFromRows(project.points, project.dimension),
    scores: project.scores && new Float64Array(project.scores.map((score) => score ?? NaN)),
    labels,
    locked: new Uint8Array(project.locked),
    doubt: new Float64Array(project.doubt),
    reference: project.reference && new Int32Array(project.reference),
    // A script may have changed the labels and left the list of structures behind.
    structures: structuresOf(labels, project.structures.map(fromStored), () => null),
    labelSource,
    fitSettings,
    matchSettings,
    maskStrokes: project.maskStrokes,
    ignored: project.ignored,
    focal: project.focal,
    principalPoints: project.principalPoints,
    status,
    note,
  };
}

/** `history` must be the one that leads to the document. */
export function serialiseProject(document: PairDocument, history = UNKNOWN_HISTORY): Uint8Array {
  const { points } = document;
  // Parsing drops stray fields, and throws rather than write a file that would not open.
  const summary = summarySchema.parse({
    ...document,
    format: "pairfit",
    version: PROJECT_VERSION,
    structures: document.structures.map(toStored),
    dimension: points.dimension,
  });
  if (!points.coordinates.every(Number.isFinite)) throw new RangeError("A point is not finite");
  const doubt = document.doubt.map((each) => Math.min(Math.max(each || 0, 0), 1));
  const rows = {
    points: pointLines(points),
    ...Object.fromEntries(
      COLUMN_NAMES.map((name) => [name, column(name === "doubt" ? doubt : document[name])]),
    ),
    ids: column(document.ids),
    nextId: document.nextId,
    checksums: indented(checksumsOf(document)),
    history: historyLines(history),
  };
  const fields = [
    ...Object.entries(summary).map(([key, value]) => [key, indented(value)]),
    ...Object.entries(rows),
  ];
  const body = fields.map(([key, value]) => `  "${key}": ${value}`).join(",\n");
  return new TextEncoder().encode(`{\n${body}\n}\n`);
}

function toStored(structure: Structure): Structure {
  const { fitted } = structure;
  if (!fitted) return structure;
  // JSON has no NaN, and a model that failed must not stop the labels from being saved.
  const numbers = [fitted.scale, ...fitted.parameters, ...(fitted.simplestMotion?.matrix ?? [])];
  if (!numbers.every(Number.isFinite)) return { ...structure, fitted: null };
  if (fitted.degeneracy !== "narrow-spread") return structure;
  return { ...structure, fitted: { ...fitted, degeneracy: null } };
}

function fromStored(structure: Structure): Structure {
  const { fitted } = structure;
  if (!fitted?.degeneracyCause || fitted.degeneracy) return structure;
  return { ...structure, fitted: { ...fitted, degeneracy: "narrow-spread" } };
}

/** One step on each line. */
function historyLines({ before, past, future }: History): string {
  const lines = (steps: readonly Step[]): string =>
    `[${steps.map((step) => `\n      ${JSON.stringify(step)}`).join()}${steps.length > 0 ? "\n    " : ""}]`;
  return `{\n    "before": "${before}",\n    "past": ${lines(past)},\n    "future": ${lines(future)}\n  }`;
}

function indented(value: unknown): string {
  return JSON.stringify(value, null, 2).replaceAll("\n", "\n  ");
}

/** One row on each line. `JSON.stringify` prints numbers twice as fast as `join` does. */
function pointLines({ count, dimension, coordinates }: PointSet): string {
  const rows = Array.from({ length: count }, (_, row) => {
    const point = new Array<number>(dimension);
    for (let axis = 0; axis < dimension; axis++) point[axis] = coordinates[row * dimension + axis];
    return point;
  });
  return block(JSON.stringify(rows).replaceAll("],", "],\n    "));
}

/** NaN becomes null. */
function column(values: Values | null): string {
  if (!values) return "null";
  return block(JSON.stringify(Array.from(values)).replace(LINE_OF_VALUES, "$&\n    "));
}

function block(list: string): string {
  return list === "[]" ? list : `[\n    ${list.slice(1, -1)}\n  ]`;
}
