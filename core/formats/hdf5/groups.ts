/** The groups of an HDF5 file, each as the arrays that NumPy would make of its datasets. */
import { Dataset, type File, Group, type Metadata } from "h5wasm";
import { whole } from "../../counting.ts";
import {
  decodeNumbers,
  fromHalves,
  isElementType,
  memoised,
  type Numbers,
  type StoredArray,
  textListOf,
} from "../arrays/stored-array.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { bytesOf, guarded, numbersOf, paddedTexts, textsOf, TYPES } from "../arrays/hdf5-file.ts";

export interface ArrayGroup {
  /** With no slash in front, and so empty for the file itself. */
  readonly path: string;
  /** Of its datasets. */
  readonly names: readonly string[];
  /** Of all its datasets, or of these. */
  arrays(only?: readonly string[]): readonly StoredArray[];
}

/** Room for the exhaustive pairs of a thousand images. */
const MAX_OBJECTS = 2_000_000;

/** The groups that hold datasets, by name. Links are not followed. */
export function listGroups(file: File): ArrayGroup[] {
  const paths = guarded(() => file.paths());
  if (paths.length > MAX_OBJECTS) {
    throw new FormatError(
      `it has over ${whole(MAX_OBJECTS)} datasets. Save the pairs that you need.`,
    );
  }
  const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
  const parents = new Set(paths.map(parentOf));
  const members = new Map<string, string[]>();
  for (const path of paths.filter((one) => !parents.has(one)).sort()) {
    const name = path.slice(path.lastIndexOf("/") + 1);
    if (!members.get(parentOf(path))?.push(name)) members.set(parentOf(path), [name]);
  }
  return Array.from(members, ([path, names]) => ({
    path,
    names,
    arrays: (only = names) => guarded(() => arraysOf(path ? file.get(path) : file, only)),
  }));
}

function arraysOf(group: unknown, names: readonly string[]): StoredArray[] {
  if (!(group instanceof Group)) return [];
  if ("pandas_type" in group.attrs) return pandasColumns(group);
  return names.flatMap((name) => {
    const dataset = group.get(name);
    if (!(dataset instanceof Dataset) || !dataset.shape) return [];
    const isTable = dataset.metadata.type === TYPES.compound && dataset.shape.length === 1;
    return isTable ? fieldsOf(dataset) : arrayOf(name, dataset);
  });
}

function arrayOf(name: string, dataset: Dataset): StoredArray {
  const { type, size } = dataset.metadata;
  const shape = dataset.shape ?? [];
  if (type === TYPES.text && shape.length < 2) return textListOf(name, textsOf(dataset));
  const isNumber = [TYPES.integer, TYPES.float, TYPES.enumeration].includes(type);
  const kind = !isNumber ? "other data" : size > 8 ? `numbers of ${8 * size} bits` : "number";
  return { name, shape, kind, isColumnMajor: false, values: () => numbersOf(dataset) };
}

/** Each field of a list of records, as a list of its own. */
function fieldsOf(dataset: Dataset): StoredArray[] {
  const [count] = dataset.shape ?? [];
  const { size, compound_type: { members = [] } = {} } = dataset.metadata;
  let records: Uint8Array | undefined;
  return members.map((field) => {
    const bytes = (): Uint8Array => {
      checkRowCount(count);
      const all = (records ??= bytesOf(dataset));
      return new Uint8Array(count * field.size).map(
        (_, at) => all[Math.floor(at / field.size) * size + field.offset + (at % field.size)],
      );
    };
    const { name } = field;
    if (field.type === TYPES.text && !field.vlen)
      return textListOf(name, paddedTexts(bytes(), field.size));
    const code = codeOf(field);
    const values = (): Numbers =>
      isElementType(code) ? decodeNumbers(bytes(), code, count, true) : fromHalves(bytes());
    const kind = isElementType(code) || code === "f2" ? "number" : "other data";
    return { name, shape: [count], kind, isColumnMajor: false, values };
  });
}

/** NumPy's code for a type of number. */
function codeOf({ type, size, signed }: Metadata): string {
  if (type === TYPES.float) return `f${size}`;
  const isWhole = type === TYPES.integer || type === TYPES.enumeration;
  return isWhole ? `${signed ? "i" : "u"}${size}` : "";
}

/** `to_hdf` keeps the columns of each type as one block, and their names in a list beside it. */
function pandasColumns(frame: Group): StoredArray[] {
  if (frame.attrs.pandas_type.value !== "frame") {
    throw new FormatError(
      "pandas has pickled the names of the columns. Save the table with to_csv.",
    );
  }
  const blocks = frame.keys().filter((name) => /^block\d+_values$/.test(name));
  return blocks.flatMap((key) => {
    const [items, dataset] = [key.replace("values", "items"), key].map((name) => frame.get(name));
    if (!(items instanceof Dataset && dataset instanceof Dataset)) return [];
    const block = memoised(arrayOf(key, dataset));
    if (items.metadata.type !== TYPES.text) return block;
    const [count, width] = block.shape;
    return textsOf(items).map((name, column) => ({
      ...block,
      name,
      shape: [count],
      kind: block.kind === "number" ? block.kind : "pickled Python objects",
      values: () => block.values().filter((_, at) => at % width === column),
    }));
  });
}
