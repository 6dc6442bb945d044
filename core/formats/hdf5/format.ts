import { isHdf5 } from "../bytes/binary.ts";
import type { Format } from "../format.ts";

export const hdf5: Format = {
  name: "hdf5",
  title: "HDF5",
  extensions: [".h5", ".hdf5"],
  holds: () => [],
  recognises: ({ bytes }) => isHdf5(bytes),
  read: async (file, context) => (await import("./read.ts")).readHdf5(file, context),
};
