/** What arrays cannot hold, as JSON in a text called `pairfit`. Its fields are a project file's. */
import * as z from "zod";
import type { PairDocument } from "../../document/document.ts";
import type { Contents, PhotoSource } from "../format.ts";
import { migrate, PROJECT_VERSION } from "../project/migrations.ts";
import { structureSchema, summarySchema } from "../project/schema.ts";
import { parseJson, validate } from "../project/validate.ts";

const detailsSchema = summarySchema.omit({ photos: true, dimension: true }).extend({
  // Models are stored beside it as arrays, in the file's own coordinates.
  structures: z.array(structureSchema.omit({ fitted: true })),
  photoPaths: z.tuple([z.string().nullable(), z.string().nullable()]),
});

export function serialiseDetails(
  document: PairDocument,
  photoPaths: readonly (string | null)[],
): string {
  const details = { ...document, format: "pairfit", version: PROJECT_VERSION, photoPaths };
  return JSON.stringify(detailsSchema.parse(details)).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function parseDetails(text: string): Omit<Contents, "points"> {
  const details = validate(detailsSchema, migrate(parseJson(text)));
  const { model, status, note, labelSource, fitSettings, matchSettings, structures } = details;
  const source = (path: string | null): PhotoSource | null =>
    path === null ? null : { kind: "path", path, ignoresOrientation: false };
  const photoSources = [source(details.photoPaths[0]), source(details.photoPaths[1])] as const;
  return { model, status, note, labelSource, fitSettings, matchSettings, structures, photoSources };
}
