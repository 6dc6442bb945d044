/** MAT-file version 7.3, which is HDF5 with each array's axes reversed. */
import { Dataset, type DatasetRegion, type Entity, type File, Group, type Reference } from "h5wasm";
import { sizeOf, type Numbers } from "../arrays/stored-array.ts";
import { baseName } from "../file-name.ts";
import { checkUnpackedSize } from "../format-error.ts";
import { guarded, numbersOf, TYPES, withHdf5 } from "../arrays/hdf5-file.ts";
import { POINT_CLASS, propertiesOf } from "./objects.ts";
import type { Variable } from "./scopes.ts";

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+)$/;

/** The arrays can be read only until `use` settles. */
export function withV73<Result>(
  bytes: Uint8Array,
  use: (variables: readonly Variable[]) => Promise<Result>,
): Promise<Result> {
  return withHdf5(bytes, (file) => use(guarded(() => listVariables(file))));
}

function listVariables(file: File): Variable[] {
  let unpacked = 0;
  let objectCells: Variable[] | undefined;

  function toVariable(name: string, entity: Entity | DatasetRegion | null): Variable {
    const variable = { name, isColumnMajor: true, values: () => new Float64Array() };
    if (entity instanceof Group && !("MATLAB_sparse" in entity.attrs)) {
      const list = fieldLists(entity).at(0);
      const elements = (): Variable[][] => guarded(() => elementsOfStruct(entity));
      return { ...variable, kind: "struct", shape: list ? shapeOf(list) : [1, 1], elements };
    }
    if (!(entity instanceof Dataset)) {
      return { ...variable, kind: entity instanceof Group ? "sparse" : "object", shape: [] };
    }
    const kind = kindOf(entity);
    if ("MATLAB_empty" in entity.attrs) return { ...variable, kind, shape: [0, 0] };
    const shape = shapeOf(entity);
    checkUnpackedSize((unpacked += sizeOf(shape) * entity.metadata.size));
    const values = (): Numbers => numbersOf(entity);
    if (POINT_CLASS.test(String(entity.attrs.MATLAB_class?.value))) {
      const reference = { ...variable, kind: "number", shape, values };
      const elements = (): Variable[][] => [guarded(() => readObject(reference))];
      return { ...variable, kind: "struct", shape: [1, 1], elements };
    }
    const elements = (): Variable[][] => guarded(() => follow(name, entity).map((one) => [one]));
    return { ...variable, kind, shape, values, ...(kind === "cell array" && { elements }) };
  }

  function readObject(reference: Variable): Variable[] {
    const wrapper = file.get("#subsystem#/MCOS");
    objectCells ??= wrapper instanceof Dataset ? follow("", wrapper) : [];
    return propertiesOf(reference, objectCells, true);
  }

  function follow(name: string, { value }: Dataset): Variable[] {
    const references = [value].flat() as Reference[];
    return references.map((reference) => toVariable(name, file.dereference(reference)));
  }

  function membersOf(group: Group): Variable[] {
    // MATLAB keeps the contents of cells and objects under names that start with #.
    const names = group.keys().filter((name) => !name.startsWith("#"));
    return names.map((name) => toVariable(name, group.get(name)));
  }

  function elementsOfStruct(struct: Group): Variable[][] {
    const fields = fieldLists(struct).map((list) => follow(baseName(list.path), list));
    if (fields.length === 0) return [membersOf(struct)];
    return fields[0].map((_, index) => fields.flatMap((field) => field[index] ?? []));
  }

  return membersOf(file);
}

/** An array of structs has, for each field, a list of references with no class of its own. */
function fieldLists(struct: Group): Dataset[] {
  return struct
    .keys()
    .map((name) => struct.get(name))
    .filter((entity) => entity instanceof Dataset)
    .filter(({ attrs, metadata }) => metadata.type === TYPES.reference && !attrs.MATLAB_class);
}

function shapeOf({ shape }: Dataset): number[] {
  return (shape ?? []).toReversed();
}

function kindOf({ attrs, metadata }: Dataset): string {
  const matlabClass = String(attrs.MATLAB_class?.value ?? "double");
  if (matlabClass === "cell") return "cell array";
  if (![TYPES.integer, TYPES.float].includes(metadata.type)) return "object";
  if (matlabClass === "char") return "text";
  return NUMERIC_CLASS.test(matlabClass) ? "number" : "object";
}
