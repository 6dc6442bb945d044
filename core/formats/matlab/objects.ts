/**
 * Instances of classes, such as `SURFPoints`, read as structs of their saved properties. MathWorks
 * does not document how they are stored; this follows the notes of the mat-io project.
 */
import {
  findArray,
  rowLayoutsOf,
  sizeOf,
  type StoredArray,
  takeEntries,
} from "../arrays/stored-array.ts";
import { pairByName } from "../arrays/view-names.ts";
import { ByteReader, latin1 } from "../bytes/binary.ts";
import { damaged } from "../format-error.ts";
import { checkNestedCount, type Variable } from "./scopes.ts";

/** A variable that holds one object: this mark, two axes of length 1, the object's id, its class's. */
const REFERENCE = { mark: 0xdd000000, length: 6, idAt: 4 };

/** The classes of the Computer Vision Toolbox that hold points. No other class is read. */
export const POINT_CLASS = /Points$/;

/** The first cell is the index of the others, and the second is empty. */
const FIRST_VALUE_CELL = 2;
const OBJECT_BYTES = 24;
const PROPERTY_BYTES = 12;
const STORED_IN_CELL = 1;

/** `cells` are those of the file's one `FileWrapper__`, which holds the properties of all objects. */
export function propertiesOf(
  reference: Variable,
  cells: readonly Variable[],
  littleEndian: boolean,
): Variable[] {
  const isReference = reference.kind === "number" && sizeOf(reference.shape) === REFERENCE.length;
  const words = isReference ? reference.values() : [];
  if (words[0] !== REFERENCE.mark || cells[0]?.kind !== "number") return [];
  const index = new Uint8Array(cells[0].values());
  const at = (offset: number): ByteReader => new ByteReader(index, littleEndian, offset);

  const header = at(8);
  const [classesAt, customAt, objectsAt, plainAt] = [0, 1, 2, 3].map(() => header.uint32());
  const names = latin1(index.subarray(at(0).uint32() > 2 ? 40 : 32, classesAt))
    .split("\0")
    .filter(Boolean);
  const object = at(objectsAt + OBJECT_BYTES * words[REFERENCE.idAt] + 12);
  // A class with its own `saveobj` has its block in one region, and any other class in another.
  const [customBlock, plainBlock] = [object.uint32(), object.uint32()];
  const blocks = at(customBlock > 0 ? customAt : plainAt);
  checkNestedCount(customBlock || plainBlock);
  for (let block = 0; block < (customBlock || plainBlock); block++) {
    const count = blocks.uint32();
    blocks.skip(PROPERTY_BYTES * count + (count % 2 === 0 ? 4 : 0));
  }
  const count = blocks.uint32();
  checkNestedCount(count);
  return Array.from({ length: count }).flatMap(() => {
    const [name, storage, cell] = [names[blocks.uint32() - 1], blocks.uint32(), blocks.uint32()];
    if (storage !== STORED_IN_CELL) return [];
    const value = cells[FIRST_VALUE_CELL + cell];
    if (!name || !value) throw damaged("an object has a property that is not there");
    // What `saveobj` returned lies in a property of this name.
    const saved = name === "any" && value.kind === "struct" && value.elements?.()[0];
    return saved || { ...value, name };
  });
}

/** Replaces `SURFPoints`, `cornerPoints` and similar objects or structs by their `Location`. */
export function withPointObjects(variables: readonly Variable[]): Variable[] {
  const single = variables.filter(({ kind, shape }) => kind === "struct" && sizeOf(shape) === 1);
  const paired = new Set<Variable>(pairByName(single).flatMap(({ views }) => views));
  return variables.map((variable) => {
    const fields = paired.has(variable) ? variable.elements?.()[0] : undefined;
    const location = fields && findArray(fields, "location", "plocation");
    return location ? { ...location, name: variable.name } : variable;
  });
}

/** Like `cpstruct2pairs`, leaves out the pairs of which `cpselect` only predicted an end. */
export function withoutPredicted(arrays: readonly StoredArray[]): readonly StoredArray[] {
  const pairs = findArray(arrays, "inputbasepairs");
  const [input, base] = ["input", "base"].map((it) => findArray(arrays, `is${it}predicted`));
  const rows = pairs?.shape[1] === 2 ? rowLayoutsOf(pairs, [2]).at(-1) : undefined;
  if (!pairs || !rows || input?.kind !== "number" || base?.kind !== "number") return arrays;
  const isPredicted = [input.values(), base.values()];
  const kept = Array.from({ length: rows.count }, (_, row) => row).filter((row) =>
    isPredicted.every((flags, view) => !flags[rows.coordinates[2 * row + view] - 1]),
  );
  // Under these names they are keypoints, which only the pairs can match.
  const views = ["input", "base"].flatMap((view, at) => {
    const points = findArray(arrays, `${view}points`);
    return points ? { ...points, name: `keypoints${at + 1}` } : [];
  });
  return [...views, takeEntries(pairs, kept)];
}
