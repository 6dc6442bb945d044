/** Opens HDF5 files in memory, and reads their datasets. */
import { type Dataset, File, Module, ready } from "h5wasm";
import { fromHalves, type Numbers, sizeOf, withoutBigInts } from "./stored-array.ts";
import { checkUnpackedSize, damaged, FormatError, printable } from "../format-error.ts";

/** HDF5's numbers for its classes of data. h5py's booleans are an enumeration. */
export const TYPES = { integer: 0, float: 1, text: 3, compound: 6, reference: 7, enumeration: 8 };

/** Filters above this number are plug-ins: LZF, Blosc, Zstandard and the like. */
const LAST_BUILT_IN_FILTER = 6;

/** Numbers the files in the library's memory, since several may be open at once. */
let opened = 0;

/** The file can be read only until `use` settles. */
export async function withHdf5<Result>(
  bytes: Uint8Array,
  use: (file: File) => Promise<Result>,
): Promise<Result> {
  const hdf5 = await ready;
  // Otherwise the library prints its errors and carries on.
  hdf5.activate_throwing_error_handler();
  const path = `/${opened++}.h5`;
  hdf5.FS.writeFile(path, bytes);
  let file: File | undefined;
  try {
    return await use((file = guarded(() => new File(path, "r"))));
  } finally {
    guarded(() => file?.close());
    hdf5.FS.unlink(path);
  }
}

export function numbersOf(dataset: Dataset): Numbers {
  const { type, size } = dataset.metadata;
  // h5wasm's own `value` throws at 16-bit floats.
  if (type === TYPES.float && size === 2) return fromHalves(bytesOf(dataset));
  const value = unpack(dataset, () => dataset.value);
  if (ArrayBuffer.isView(value)) return withoutBigInts(value as Numbers);
  return Float64Array.of(Number(value));
}

export function textsOf(dataset: Dataset): string[] {
  const { vlen, size } = dataset.metadata;
  if (vlen) return [unpack(dataset, () => dataset.value)].flat().map(String);
  return paddedTexts(bytesOf(dataset), size);
}

/** Strings of one length. h5py writes UTF-8 also where it declares ASCII. */
export function paddedTexts(bytes: Uint8Array, size: number): string[] {
  const decoder = new TextDecoder();
  return Array.from({ length: bytes.length / size }, (_, at) =>
    decoder.decode(bytes.subarray(at * size, (at + 1) * size)).replace(/\0.*/s, ""),
  );
}

/** Unpacked, and in the machine's byte order. */
export function bytesOf(dataset: Dataset): Uint8Array {
  return unpack(dataset, (length) => {
    const pointer = Module._malloc(length);
    if (length > 0 && !pointer) throw new RangeError("Array buffer allocation failed");
    try {
      Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer));
      return Module.HEAPU8.slice(pointer, pointer + length);
    } finally {
      Module._free(pointer);
    }
  });
}

function unpack<Result>(dataset: Dataset, read: (bytes: number) => Result): Result {
  const length = sizeOf(dataset.shape ?? [0]) * dataset.metadata.size;
  checkUnpackedSize(length);
  try {
    return guarded(() => read(length));
  } catch (error) {
    // A chunk that a filter could not shrink is stored without it, so the read is tried first.
    const plugIn = guarded(() => dataset.filters).find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (!plugIn) throw error;
    throw new FormatError(
      `${printable(dataset.path)} is compressed with ${printable(plugIn.name) || `filter ${plugIn.id}`}, ` +
        'which Pairfit cannot unpack. Save it with compression="gzip", or with none.',
    );
  }
}

/** Reports h5wasm's errors, which describe HDF5's internals, as a damaged file. */
export function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw error instanceof FormatError ? error : damaged("HDF5 cannot read it");
  }
}
