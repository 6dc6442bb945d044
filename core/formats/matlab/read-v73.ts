/** MAT-file version 7.3, which is HDF5 with each array's axes reversed. */
import { Dataset, File, ready, type Entity } from "h5wasm";
import { sizeOf, withoutBigInts, type Numbers, type StoredArray } from "../arrays/stored-array.ts";
import { checkUnpackedSize, damaged, FormatError } from "../format-error.ts";

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+)$/;

/** HDF5's classes of integer and of floating-point data. */
const NUMERIC_TYPES = [0, 1];

/** Numbers the files in the library's memory, since several may be open at once. */
let opened = 0;

/** The arrays can be read only until `use` settles. */
export async function withV73<Result>(
  bytes: Uint8Array,
  use: (arrays: readonly StoredArray[]) => Promise<Result>,
): Promise<Result> {
  const hdf5 = await ready;
  // Otherwise the library prints its errors and carries on.
  hdf5.activate_throwing_error_handler();
  const path = `/${opened++}.mat`;
  hdf5.FS.writeFile(path, bytes);
  let file: File | undefined;
  try {
    const root = (file = guarded(() => new File(path, "r")));
    return await use(guarded(() => listArrays(root)));
  } finally {
    guarded(() => file?.close());
    hdf5.FS.unlink(path);
  }
}

function listArrays(file: File): StoredArray[] {
  // MATLAB keeps the insides of cells and objects under names that start with #.
  const names = file.keys().filter((name) => !name.startsWith("#"));
  let unpacked = 0;
  return names.map((name) => {
    const entity = file.get(name);
    const isDataset = entity instanceof Dataset;
    const isEmpty = isDataset && "MATLAB_empty" in entity.attrs;
    const shape = isEmpty ? [0, 0] : isDataset ? (entity.shape ?? []).toReversed() : [];
    if (isDataset) checkUnpackedSize((unpacked += sizeOf(shape) * entity.metadata.size));
    const values = (): Numbers =>
      isDataset && !isEmpty ? guarded(() => numbersOf(entity)) : new Float64Array();
    return { name, shape, kind: kindOf(entity), isColumnMajor: true, values };
  });
}

function kindOf(entity: Entity | null): string {
  if (!(entity instanceof Dataset)) return "struct";
  const matlabClass = String(entity.attrs.MATLAB_class?.value ?? "double");
  if (matlabClass === "cell") return "cell array";
  if (!NUMERIC_TYPES.includes(entity.metadata.type)) return "object";
  if (matlabClass === "char") return "text";
  return NUMERIC_CLASS.test(matlabClass) ? "number" : "object";
}

function numbersOf({ value }: Dataset): Numbers {
  if (ArrayBuffer.isView(value)) return withoutBigInts(value as Numbers);
  return Float64Array.of(Number(value));
}

/** The library's errors, which are about HDF5's insides, as one of ours. */
function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw error instanceof FormatError ? error : damaged("HDF5 cannot read it");
  }
}
