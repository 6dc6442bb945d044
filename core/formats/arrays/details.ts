/** What arrays cannot hold, as JSON in a text called `pairfit`. Its fields are a project file's. */
import * as z from "zod";
import type { PairDocument } from "../../project/document.ts";
import type { Contents } from "../format.ts";
import { migrate, PROJECT_VERSION } from "../project/migrations.ts";
import { structureSchema, summarySchema } from "../project/schema.ts";
import { parseJson, validate } from "../project/json.ts";

const detailsSchema = summarySchema
  .omit({ format: true, version: true, photos: true, dimension: true })
  .omit({ sourceImages: true, absentStructures: true, nextStructureId: true })
  // Models are stored beside it as arrays, in the file's own coordinates.
  .extend({ structures: z.array(structureSchema.omit({ id: true, fitted: true })) });

/** All ASCII: other characters are written as JSON's escapes. */
export function serialiseDetails(document: PairDocument): string {
  const details = { format: "pairfit", version: PROJECT_VERSION, ...detailsSchema.parse(document) };
  return JSON.stringify(details).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function parseDetails(text: string): Omit<Contents, "points"> {
  return validate(detailsSchema, migrate(parseJson(text)));
}
