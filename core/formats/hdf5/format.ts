import { headOf } from "../bytes/binary.ts";
import type { Format } from "../format.ts";

/** The signature is at the start, or after a block of the user's, such as MATLAB's header. */
const SIGNATURE_OFFSETS = [0, 512, 1024, 2048, 4096];

export function isHdf5(bytes: Uint8Array): boolean {
  return SIGNATURE_OFFSETS.some((offset) =>
    headOf(bytes.subarray(offset)).startsWith("\x89HDF\r\n"),
  );
}

export const hdf5: Format = {
  name: "hdf5",
  title: "HDF5",
  extensions: [".h5", ".hdf5"],
  holds: () => [],
  recognises: ({ bytes }) => isHdf5(bytes),
  read: async (file, context) => (await import("./read.ts")).readHdf5(file, context),
};
