import { join } from "node:path";

/** The folder that holds the built `host/` and `renderer/`, seen from a bundle or from the source. */
export const BUILT_FOLDER = join(
  import.meta.dirname,
  import.meta.filename.endsWith(".ts") ? "../dist" : "..",
);
