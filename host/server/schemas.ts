/** What the API accepts. Anything that passes can be saved, and then opens again. */
import * as z from "zod";
import { type FigureView, MAX_FIGURE_SIDE } from "../../core/formats/figure/view.ts";
import {
  bookkeepingSchemas,
  changeSchema,
  contentsSchema,
  historySchema,
  lenientStructures,
  stepSchema,
  summarySchema,
} from "../../core/formats/project/schema.ts";
import { maskSchema, thingId, thingsSchema } from "../../core/formats/clip/stored.ts";
import { modelsFor } from "../../core/geometry/model-name.ts";
import { MAX_POINTS, MAX_UNPACKED_BYTES } from "../../core/limits.ts";
import { firstBadCoordinate, type PointSet } from "../../core/points.ts";
import {
  NO_REFERENCE,
  OFF_PLANE,
  ORIGINS,
  type PairDocument,
} from "../../core/project/document.ts";
import { identifiesRows } from "../../core/project/columns.ts";
import { readOptionsSchema } from "../storage/folders/manifest.ts";
import type { Calls, DrawingExportInput, ExportInput, FolderExportInput } from "./contract.ts";

const floats = z.instanceof(Float64Array);
const bytesUpTo = (most: number): z.ZodType<Uint8Array> =>
  z.instanceof(Uint8Array).refine((values) => values.every((value) => value <= most));
export const flags = bytesUpTo(1);
export const wholesFrom = (least: number): z.ZodType<Int32Array> =>
  z
    .instanceof(Int32Array)
    .refine((values) => values.every((value) => value >= least), `Expected ${least} or more`);

export const points: z.ZodType<PointSet> = z
  .object({ count: z.int().min(0).max(MAX_POINTS), dimension: z.int().min(2), coordinates: floats })
  .refine((set) => set.coordinates.length === set.count * set.dimension, "Expected whole rows")
  .refine((set) => firstBadCoordinate(set) < 0, "Expected finite coordinates, or a track's gaps");

export const ONE_PER_ROW = "Expected one entry for each row";
export const ROWS_EXIST = "Expected rows that exist";

export function onePerRow(
  set: PointSet,
  ...arrays: (ArrayLike<number> | null | undefined)[]
): boolean {
  return arrays.every((array) => !array || array.length === set.count);
}

const length = z.number().positive();
const opacity = z.number().min(0).max(1);
const rows = wholesFrom(0);
const label = z.int().min(0);
const rings = z.array(z.array(z.tuple([z.number(), z.number()])));

export const figureView: z.ZodType<FigureView> = z.object({
  longestSide: z.int().min(1).max(MAX_FIGURE_SIDE),
  stacked: z.boolean(),
  panes: z
    .array(
      z.object({
        view: z.literal([0, 1]),
        region: z.object({ left: z.number(), top: z.number(), width: length, height: length }),
        scale: length,
        markerRadius: z.number().min(0),
        markers: rows.nullable(),
        outlines: z.array(z.object({ label, rings })),
        tint: opacity,
        vectors: rows,
        epipolarLines: z.array(z.array(z.number()).length(3)),
      }),
    )
    .min(1)
    .max(2),
  hidden: z.array(z.int().min(OFF_PLANE)),
  current: label.nullable(),
  bordered: z.boolean(),
  opacity: z.object({ outlines: opacity, markers: opacity, links: opacity }),
  dimmed: z.boolean(),
  lines: rows,
  highlighted: rows,
  warp: z
    .object({
      mode: z.enum(["blend", "difference"]),
      homography: z.array(z.number()).length(9),
      within: rings.optional(),
    })
    .nullable(),
});

const { model, autoModel, photos, labelSource, fitSettings, status, note } = summarySchema.shape;

export const id = z.string().max(100);
const overwrite = z.boolean().optional();

const document: z.ZodType<PairDocument> = z
  .object({
    model,
    autoModel,
    photos,
    sourceImages: summarySchema.shape.sourceImages.unwrap(),
    points,
    scores: floats.nullable(),
    labels: wholesFrom(0),
    locked: flags,
    doubt: floats,
    offPlane: flags.nullable(),
    reference: wholesFrom(NO_REFERENCE).nullable(),
    ids: wholesFrom(0),
    nextId: bookkeepingSchemas.nextId,
    origins: bytesUpTo(Math.max(...Object.values(ORIGINS))),
    confirmed: flags,
    structures: lenientStructures,
    absentStructures: summarySchema.shape.absentStructures.unwrap(),
    nextStructureId: summarySchema.shape.nextStructureId.unwrap(),
    deletedMatches: contentsSchema.shape.deletedMatches.unwrap(),
    labelSource,
    fitSettings,
    matchSettings: summarySchema.shape.matchSettings,
    maskStrokes: summarySchema.shape.maskStrokes.unwrap(),
    frozenMasks: summarySchema.shape.frozenMasks.unwrap(),
    ignored: summarySchema.shape.ignored.unwrap(),
    focal: summarySchema.shape.focal.unwrap(),
    principalPoints: summarySchema.shape.principalPoints.unwrap(),
    status,
    note,
  } satisfies Record<keyof PairDocument, z.ZodType>)
  .refine(
    (it) =>
      onePerRow(it.points, it.scores, it.labels, it.locked, it.doubt, it.offPlane, it.reference),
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

export const exportDrawingRequest: z.ZodType<DrawingExportInput> = pairAsItIs.extend({
  file: z.object({ name: z.string().regex(/\.(svg|png)$/), bytes: z.instanceof(Uint8Array) }),
  target: id.optional(),
  overwrite,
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

const frameIndex = z.int().min(0);
const patch = maskSchema.nullable();

const clipMove = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("edit"),
    edit: z.object({
      description: z.string(),
      index: frameIndex,
      joins: z.boolean().optional(),
      patches: z.tuple([patch, patch]).optional(),
      rows: document.refine((it) => it.model === "fundamental", "Expected objects").optional(),
      things: thingsSchema.optional(),
      isReviewed: z.boolean().optional(),
      merged: z.object({ things: z.array(thingId), into: thingId }).optional(),
    }),
  }),
  z.object({ kind: z.literal("travel"), steps: z.int() }),
  z.object({ kind: z.literal("stop") }),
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
  exportOffers: pairAsItIs.extend({ structure: z.int().positive().optional() }),
  newClip: z.object({ title: z.string() }),
  clipNews: z.object({ clip: id, since: z.int(), move: clipMove.optional() }),
  clipFrame: z.object({ clip: id, index: frameIndex }),
  cancel: z.object({ job: id }),
};

export const jobRequest = z.object({ job: id, input: z.unknown() });

const count = z
  .string()
  .regex(/^\d{1,9}$/)
  .transform(Number);

const offset = z
  .string()
  .regex(/^\d{1,15}$/)
  .transform(Number);

export const videoQuery = z
  .object({ start: offset, end: offset })
  .refine(({ start, end }) => end - start < MAX_UNPACKED_BYTES, "Expected a smaller part");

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
