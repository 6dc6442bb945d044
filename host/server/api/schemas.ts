/** What the API accepts. Anything that passes can be saved, and then opens again. */
import * as z from "zod";
import { NO_REFERENCE, ORIGINS, type PairDocument } from "../../../core/project/document.ts";
import { identifiesRows } from "../../../core/project/identify-rows.ts";
import {
  bookkeepingSchemas,
  changeSchema,
  contentsSchema,
  historySchema,
  lenientStructures,
  stepSchema,
  summarySchema,
} from "../../../core/formats/project/schema.ts";
import { modelsFor } from "../../../core/geometry/model-name.ts";
import { readOptionsSchema } from "../../storage/folders/manifest.ts";
import type { Calls, ExportInput, FolderExportInput } from "./contract.ts";
import { figureView } from "./figure-schema.ts";
import {
  bytesUpTo,
  flags,
  floats,
  ONE_PER_ROW,
  onePerRow,
  points,
  wholesFrom,
} from "./row-schemas.ts";

const { model, autoModel, photos, labelSource, fitSettings, status, note } = summarySchema.shape;

export const id = z.string().max(100);
const overwrite = z.boolean().optional();

const document = z
  .object({
    model,
    autoModel,
    photos,
    points,
    scores: floats.nullable(),
    labels: wholesFrom(0),
    locked: flags,
    doubt: floats,
    reference: wholesFrom(NO_REFERENCE).nullable(),
    ids: wholesFrom(0),
    nextId: bookkeepingSchemas.nextId,
    origins: bytesUpTo(ORIGINS.byHand),
    confirmed: flags,
    structures: lenientStructures,
    absentStructures: summarySchema.shape.absentStructures.unwrap(),
    nextStructureId: summarySchema.shape.nextStructureId.unwrap(),
    deletedMatches: contentsSchema.shape.deletedMatches.unwrap(),
    labelSource,
    fitSettings,
    matchSettings: summarySchema.shape.matchSettings,
    maskStrokes: summarySchema.shape.maskStrokes.unwrap(),
    ignored: summarySchema.shape.ignored.unwrap(),
    focal: summarySchema.shape.focal.unwrap(),
    principalPoints: summarySchema.shape.principalPoints.unwrap(),
    status,
    note,
  } satisfies Record<keyof PairDocument, z.ZodType>)
  .refine(
    (it) => onePerRow(it.points, it.scores, it.labels, it.locked, it.doubt, it.reference),
    ONE_PER_ROW,
  )
  .refine(
    (it) => modelsFor(it.points.dimension).includes(it.model),
    "Expected a model that suits the rows",
  )
  .refine((it) => identifiesRows(it, it.points.count), "Expected a rising id for each row");

const whole = z.object({
  pair: id,
  document,
  history: historySchema,
  revision: z.int().optional(),
});

export const pairAsItIs = whole.pick({ pair: true, document: true });

const content = z.object({
  outliers: z.boolean().optional(),
  history: z.boolean().optional(),
  withPhotos: z.boolean().optional(),
});

export const exportRequest: z.ZodType<ExportInput> = whole.omit({ revision: true }).extend({
  format: id,
  target: id.optional(),
  overwrite,
  options: content
    .extend({ figure: figureView.optional(), structure: z.int().positive().optional() })
    .optional(),
});

export const exportFolderRequest: z.ZodType<FolderExportInput> = z.object({
  folder: id,
  format: id,
  target: id.optional(),
  subfolder: z.string().optional(),
  overwrite,
  options: content.optional(),
});

const move = z.discriminatedUnion("kind", [
  stepSchema.extend({ kind: z.literal("edit"), joins: z.boolean().optional() }),
  z.object({ kind: z.literal("restart"), change: changeSchema }),
  z.object({ kind: z.enum(["undo", "redo"]) }),
]);

export const CALL_SCHEMAS: { [Name in keyof Calls]: z.ZodType<Calls[Name]["input"]> } = {
  start: z.object({}),
  browse: z.object({ folder: id.optional() }),
  nameFile: z.object({ folder: id, name: z.string() }),
  open: z.object({ files: z.array(id).min(1), options: readOptionsSchema.optional() }),
  listFolder: z.object({ folder: id }),
  recordStructures: z.object({ folder: id }),
  moveEntry: z.object({ entry: id, project: id }),
  summariseEntry: z.object({ entry: id }),
  save: whole.extend({ overwrite }),
  saveAs: whole.extend({ target: id }),
  edit: z.object({ pair: id, revision: z.int(), moves: z.array(move) }),
  isOutdated: z.object({ pair: id }),
  close: z.object({ pair: id }),
  discardDraft: z.object({ draft: id }),
  addPhoto: z.object({ file: id }),
  exportOffers: pairAsItIs,
  cancel: z.object({ job: id }),
};

export const jobRequest = z.object({ job: id, input: z.unknown() });

const count = z
  .string()
  .regex(/^\d{1,9}$/)
  .transform(Number);

export const pictureQuery = z.object({
  size: count.pipe(z.int().positive()).optional(),
  region: z
    .string()
    .transform((text) => text.split(","))
    .pipe(z.tuple([count, count, count, count]))
    .transform(([left, top, width, height]) => ({ left, top, width, height }))
    .refine(({ width, height }) => width > 0 && height > 0, "Expected a region that is not empty")
    .optional(),
});
