/** The project file: JSON that holds a whole document. `docs/project.schema.json` describes it. */
import { COLUMN_NAMES, type RowIdentities } from "../../project/columns.ts";
import { idAbove, type PairDocument, type Structure } from "../../project/document.ts";
import { type History, type Project, UNKNOWN_HISTORY } from "../../project/history.ts";
import { withKindsUnder } from "../../project/object-kinds.ts";
import { paintedLabels } from "../../project/paint-edits.ts";
import { modelsFor } from "../../geometry/model-name.ts";
import { MAX_POINTS } from "../../limits.ts";
import { firstBadCoordinate, pointsFromRows, type PointSet } from "../../points.ts";
import { decodeText } from "../bytes/text.ts";
import type { NamedBytes } from "../format.ts";
import { blameFile, checkRowCount, FormatError } from "../format-error.ts";
import { structuresOf } from "../labels.ts";
import { checksumsOf, type Warn, withBookkeeping } from "./bookkeeping.ts";
import { countRows, invalidField, parseJson, validate } from "./json.ts";
import { migrate, PROJECT_VERSION } from "./migrations.ts";
import { contentsSchema, summarySchema, type ProjectFile } from "./schema.ts";

/** Short lines keep the file easy to read and its changes easy to see in version control. */
const LINE_OF_VALUES = /(?:[^,]+,){20}/gy;

const PARAMETER_COUNTS = { homography: 9, fundamental: 9, line: 3, circle: 3 };

export function parseProject(file: NamedBytes): PairDocument {
  return readProject(file).document;
}

export function readProject(file: NamedBytes, warn: Warn = () => {}): Project {
  try {
    checkRowCount(countRows(file.bytes, MAX_POINTS));
    const { text, guessed } = decodeText(file.bytes);
    // The next save would make a wrong guess lasting.
    if (guessed) throw new FormatError("it is not valid UTF-8. Save it as UTF-8 in your editor.");
    const stored = migrate(parseJson(text));
    if (Array.isArray(stored.points)) checkRowCount(stored.points.length);
    const project = validate(contentsSchema, stored);
    checkRows(project);
    checkModels(project);
    return withBookkeeping(toDocument(project), stored, warn);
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
  const bad = firstBadCoordinate(pointsFromRows(points, dimension));
  if (bad >= 0) {
    const field = `points[${Math.floor(bad / dimension)}][${bad % dimension}]`;
    throw invalidField(field, "only a track's x and y together may be null");
  }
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
    sourceImages: project.sourceImages,
    points: pointsFromRows(project.points, project.dimension),
    scores: project.scores && new Float64Array(project.scores.map((score) => score ?? NaN)),
    labels,
    locked: new Uint8Array(project.locked),
    doubt: new Float64Array(project.doubt),
    offPlane: null,
    reference: project.reference && new Int32Array(project.reference),
    ...identifiedStructures(project, labels),
    deletedMatches: project.deletedMatches,
    labelSource,
    fitSettings,
    matchSettings,
    maskStrokes: project.maskStrokes,
    frozenMasks: project.frozenMasks,
    ignored: project.ignored,
    focal: project.focal,
    principalPoints: project.principalPoints,
    status,
    note,
  };
}

/**
 * One structure for each label in use, since a script may have changed the labels and left the list
 * behind. One that has no id of its own gets a new one.
 */
function identifiedStructures(
  project: ProjectFile,
  labels: Int32Array,
): Pick<PairDocument, "structures" | "absentStructures" | "nextStructureId"> {
  const { absentStructures } = project;
  const stored = project.structures.map(({ id = 0, ...structure }) => ({ id, ...structure }));
  let nextStructureId = idAbove([...stored, ...absentStructures], project.nextStructureId);
  const taken = new Set([0, ...absentStructures.map(({ id }) => id)]);
  const byLabel = new Map(stored.map((structure) => [structure.label, structure]));
  const structures = structuresOf(labels, stored, () => null, paintedLabels(project)).map(
    (structure) => {
      const own = byLabel.get(structure.label);
      const id = !own || taken.has(own.id) ? nextStructureId++ : own.id;
      taken.add(id);
      return { ...structure, id };
    },
  );
  return {
    structures: withKindsUnder(project.model, structures),
    absentStructures,
    nextStructureId,
  };
}

/** `history` must be the one that leads to the document. */
export function serialiseProject(document: PairDocument, history = UNKNOWN_HISTORY): Uint8Array {
  const { points } = document;
  // Parsing drops stray fields, and throws rather than write a file that would not open.
  const { maskStrokes, frozenMasks, ...summary } = summarySchema.parse({
    ...document,
    format: "pairfit",
    version: PROJECT_VERSION,
    structures: document.structures.map(toStored),
    dimension: points.dimension,
  });
  if (firstBadCoordinate(points) >= 0) throw new RangeError("A point is not finite");
  const doubt = document.doubt.map((each) => Math.min(Math.max(each || 0, 0), 1));
  const rows = {
    points: pointLines(points),
    ...Object.fromEntries(
      COLUMN_NAMES.map((name) => [name, column(name === "doubt" ? doubt : document[name])]),
    ),
    deletedMatches: column(document.deletedMatches),
    maskStrokes: linesOf(maskStrokes, "  "),
    frozenMasks: linesOf(frozenMasks, "  "),
    ids: column(document.ids),
    nextId: document.nextId,
    checksums: indented(checksumsOf(document)),
    history: historyLines(history),
  };
  const fields = Object.entries({
    ...Object.fromEntries(Object.entries(summary).map(([key, value]) => [key, indented(value)])),
    absentStructures: linesOf(summary.absentStructures, "  "),
    ...rows,
  });
  const body = fields.map(([key, value]) => `  "${key}": ${value}`).join(",\n");
  return new TextEncoder().encode(`{\n${body}\n}\n`);
}

function toStored(structure: Structure): Structure {
  const { fitted } = structure;
  if (!fitted) return structure;
  // JSON has no NaN, and a model that failed must not stop the labels from being saved.
  const numbers = [fitted.scale, ...fitted.parameters, ...(fitted.simplestMotion?.matrix ?? [])];
  return numbers.every(Number.isFinite) ? structure : { ...structure, fitted: null };
}

function historyLines({ before, past, future }: History): string {
  const [undoable, redoable] = [past, future].map((steps) => linesOf(steps, "    "));
  return `{\n    "before": "${before}",\n    "past": ${undoable},\n    "future": ${redoable}\n  }`;
}

/** One item on each line. */
function linesOf(items: readonly unknown[], indent: string): string {
  const lines = items.map((item) => `\n${indent}  ${JSON.stringify(item)}`);
  return items.length > 0 ? `[${lines.join()}\n${indent}]` : "[]";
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
function column(values: ArrayLike<number> | null): string {
  if (!values) return "null";
  return block(JSON.stringify(Array.from(values)).replace(LINE_OF_VALUES, "$&\n    "));
}

function block(list: string): string {
  return list === "[]" ? list : `[\n    ${list.slice(1, -1)}\n  ]`;
}
