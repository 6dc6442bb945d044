/**
 * The project file's shape. Each `satisfies` fails to compile when a stored type gains a field.
 * A change here that an older release would misread needs a step in `migrations.ts`.
 */
import * as z from "zod";
import type { Fields as ChangeFields, ListName } from "../../project/change.ts";
import { type ColumnName, MAX_IDS } from "../../project/columns.ts";
import {
  type AbsentStructure,
  HUGIN_PARAMETERS,
  NO_REFERENCE,
  ORIGINS,
  REVIEW_STATUSES,
  type PairDocument,
  type PhotoReference,
  type SourceImage,
  type Structure,
} from "../../project/document.ts";
import { type History, EARLIER_WORK, type Step } from "../../project/history.ts";
import type { LabelRuns } from "../../geometry/label-runs.ts";
import {
  type MaskStroke,
  MAX_AREA_CELLS,
  type PhotoArea,
  STROKE_TOOLS,
} from "../../geometry/painting.ts";
import { DETECTOR_NAMES, TILT_CHOICES, type MatchSettings } from "../../matching/settings.ts";
import {
  DEGENERACIES,
  DEGENERACY_CAUSES,
  MOTION_KINDS,
  type FittedModel,
} from "../../geometry/fitted-model.ts";
import { MODEL_NAMES } from "../../geometry/model-name.ts";
import { METHOD_NAMES, type FitSettings } from "../../hf/settings.ts";
import { MAX_LABEL, MAX_PHOTO_PIXELS, MAX_POINTS } from "../../limits.ts";
import { PROJECT_VERSION } from "./migrations.ts";

type Fields<Stored> = { [Key in keyof Required<Stored>]: z.ZodType<Stored[Key]> };

const positive = z.int32().min(1);
const perRow = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).max(MAX_POINTS);

const photo = z.object({
  name: z.string(),
  path: z.string().nullable().describe("Relative to the project file, with forward slashes."),
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .describe("The hash of the photo's file."),
  width: positive.describe("In pixels as shown, after EXIF rotation."),
  height: positive,
  focal: z.number().positive().optional().describe("In pixels, if the file's EXIF tells it."),
  pixelAspect: z
    .number()
    .positive()
    .optional()
    .describe("A pixel's width over its height, if the file says that it is not square."),
  orientation: z.int().min(1).max(8).optional().describe("The file's EXIF orientation, if not 1."),
} satisfies Fields<PhotoReference>);

const sourceImage = z
  .object({
    name: z.string().describe("As the imported file wrote it."),
    size: z
      .object({ width: positive, height: positive })
      .optional()
      .describe("Before EXIF rotation."),
    hugin: z
      .partialRecord(z.enum(HUGIN_PARAMETERS), z.number())
      .optional()
      .describe("The lens and rotation, by the letters of Hugin's image line."),
  } satisfies Fields<SourceImage>)
  .nullable()
  .meta({ id: "sourceImage" });

const fitted = z.object({
  parameters: z
    .array(z.number())
    .describe(
      "H or F by rows; a, b, c of a line; cx, cy, r of a circle; a motion's mean track and directions.",
    ),
  scale: z.number().min(0).describe("The inlier noise, in pixels."),
  degeneracy: z.enum(DEGENERACIES).nullable(),
  degeneracyCause: z
    .enum(DEGENERACY_CAUSES)
    .optional()
    .describe("Present if a model of any kind is not determined: why."),
  simplestMotion: z
    .object({
      kind: z.enum(MOTION_KINDS),
      matrix: z.array(z.number()).length(9).describe("By rows: F for the last two kinds, else H."),
    })
    .optional()
    .describe("Of a fundamental matrix: the simplest motion that explains its matches."),
} satisfies Fields<FittedModel>);

const structureId = z.int().min(1).max(MAX_IDS);

export const structureSchema = z.object({
  id: structureId.describe("A structure keeps its id through fits and edits."),
  label: positive,
  name: z.string().nullable(),
  colour: z
    .string()
    .regex(/^#[0-9a-fA-F]{6}$/)
    .nullable(),
  fitted: fitted.nullable().describe("Null while the rows are too few to give a model."),
  background: z.literal(true).optional().describe("In a fit of objects: this is the still scene."),
  rigid: z.literal(false).optional().describe("In a fit of objects: it bends."),
  kindLocked: z
    .literal(true)
    .optional()
    .describe("The user chose background and rigid as they are, and a fit keeps them."),
} satisfies Fields<Structure>);

/** A script that adds a structure need not give it an id. */
const storedStructure = structureSchema.partial({ id: true });

const fitSettings = z.object({
  method: z.enum(METHOD_NAMES),
  seed: z.int(),
  count: z.int().min(0).nullable().describe("The number of structures; null finds it."),
  detail: z.number().min(-1).max(1).describe("From fewer structures to more."),
  hypotheses: positive.nullable(),
  ikoseRank: positive.nullable(),
  maxStructures: positive,
} satisfies Fields<FitSettings>);

const matchSettings = z.object({
  detector: z.enum(DETECTOR_NAMES),
  rootSift: z.boolean(),
  ratio: z.number().min(0),
  mutual: z.boolean(),
  maxFeatures: positive,
  maxMegapixels: z.number().positive(),
  tilts: z.enum(TILT_CHOICES).optional().describe("Absent means auto."),
  flow: z
    .boolean()
    .optional()
    .describe("Whether a fit of objects adds matches by optical flow. Absent means true."),
} satisfies Fields<MatchSettings>);

const id = z
  .int()
  .min(0)
  .max(2 * MAX_IDS - 1);

export const photoArea = z
  .object({
    width: positive.describe("Of a grid that is stretched over the whole photo."),
    height: positive,
    runs: z
      .array(z.int().min(0))
      .readonly()
      .describe("Lengths of runs of cells, by rows: outside and inside in turn."),
  } satisfies Fields<PhotoArea>)
  .refine(({ width, height }) => width * height <= MAX_AREA_CELLS, "Expected a smaller grid")
  .refine(
    ({ width, height, runs }) => runs.reduce((sum, run) => sum + run, 0) === width * height,
    "Expected runs that fill the grid",
  )
  .nullable()
  .meta({ id: "area" });

export const labelRuns = z
  .object({
    width: positive.describe(
      "Of a grid that is stretched over the whole photo: usually its pixels.",
    ),
    height: positive,
    runs: z
      .array(z.int().min(0))
      .readonly()
      .describe("A label and its number of cells in turn, by rows."),
  } satisfies Fields<LabelRuns>)
  .refine(({ width, height }) => width * height <= MAX_PHOTO_PIXELS, "Expected a smaller grid")
  .refine(
    ({ runs }) => runs.length % 2 === 0 && runs.every((value, at) => at % 2 || value <= MAX_LABEL),
    `Expected pairs of a label up to ${MAX_LABEL} and a length`,
  )
  .refine(
    ({ width, height, runs }) =>
      runs.reduce((sum, run, at) => sum + (at % 2) * run, 0) === width * height,
    "Expected runs that fill the grid",
  )
  .nullable()
  .meta({ id: "mask" });

export const maskStroke = z.object({
  view: z.literal([0, 1]),
  label: z.int32().min(0).describe("The structure that lies under it, or 0 for none."),
  radius: z.number().positive().describe("In pixels."),
  path: z
    .array(z.number())
    .min(2)
    .refine((path) => path.length % 2 === 0, "Expected pairs of x and y")
    .readonly()
    .describe("x and y in turn: a brush's track, a polygon's vertices, or two corners of a box."),
  tool: z.enum(STROKE_TOOLS).optional().describe("Absent for the smart brush."),
  filled: z
    .tuple([photoArea, photoArea])
    .readonly()
    .optional()
    .describe("What it spread over in each photo. Without it, a smart stroke spreads in its own."),
  rows: perRow(id)
    .readonly()
    .optional()
    .describe("The ids of the rows that it relabelled or added."),
} satisfies Fields<MaskStroke>);

const absentStructure = z.object({
  ...structureSchema.omit({ fitted: true }).shape,
  model: z.enum(MODEL_NAMES).describe("The model under which it was last found."),
  rows: perRow(id).readonly().describe("The ids of the rows that it had."),
  strokes: z
    .array(maskStroke.extend({ at: z.int().min(0).describe("Its place among all strokes.") }))
    .readonly(),
} satisfies Fields<AbsentStructure>);

const focalLength = z.number().positive();
const place = z.tuple([z.number(), z.number()]).readonly();

const summary = {
  format: z.literal("pairfit"),
  version: z.literal(PROJECT_VERSION),
  model: z.enum(MODEL_NAMES),
  autoModel: z
    .object({ reason: z.string().nullable() })
    .optional()
    .describe("Present while the model is left to Pairfit: why it chose it, or null until it has."),
  status: z.enum(REVIEW_STATUSES),
  note: z.string(),
  photos: z.tuple([photo.nullable(), photo.nullable()]),
  sourceImages: z
    .tuple([sourceImage, sourceImage])
    .default([null, null])
    .describe(
      "The images of COLMAP, hloc, Hugin or QGIS. A view that has one and no photo is in its stored pixels.",
    ),
  labelSource: z.enum(["none", "file", "fit"]).describe("Where the unlocked labels came from."),
  fitSettings,
  matchSettings: matchSettings.nullable().describe("Null if the matches came from a file."),
  maskStrokes: z.array(maskStroke).default([]).describe("The user's corrections of the masks."),
  frozenMasks: z
    .tuple([labelRuns, labelRuns])
    .default([null, null])
    .describe("For each photo, its stored mask, or null while that follows the matches."),
  ignored: z
    .tuple([photoArea, photoArea])
    .default([null, null])
    .describe("For each photo, what is kept out of the matching and the masks."),
  focal: z
    .tuple([focalLength, focalLength])
    .readonly()
    .nullable()
    .default(null)
    .describe("Each view's focal length in pixels, as the user gave it. It overrules EXIF."),
  principalPoints: z
    .tuple([place, place])
    .readonly()
    .nullable()
    .default(null)
    .describe("Each view's, as the user gave it. Null puts it at the photo's centre."),
  structures: z
    .array(storedStructure)
    .describe("One for each label above 0 that a row, a stroke or a frozen mask has."),
  absentStructures: z
    .array(absentStructure)
    .default([])
    .describe(
      "Those with a name, a colour, a locked kind or strokes that the last fit did not find.",
    ),
  nextStructureId: structureId.default(1).describe("Above every id that a structure has had."),
  dimension: positive.describe(
    "Coordinates in a row: 2 for points, 4 for matches, more for tracks.",
  ),
};

const rows = {
  points: perRow(z.array(z.number().nullable())).describe(
    "Pixels as shown; the centre of the top-left pixel is (0, 0). A hidden track's x and y are null.",
  ),
  labels: perRow(z.int32().min(0)).describe("One for each row; 0 is an outlier."),
  locked: perRow(z.literal([0, 1])).describe("1 where the user set or accepted the label."),
  doubt: perRow(z.number().min(0).max(1)).describe("How likely each label is to be wrong."),
  scores: perRow(z.number().nullable())
    .nullable()
    .describe("The matcher's scores; lower is better."),
  reference: perRow(z.int32().min(NO_REFERENCE))
    .nullable()
    .describe("Labels to compare with; -1 where a row has none."),
  deletedMatches: z
    .array(z.number())
    .refine(({ length }) => length % 4 === 0, "Expected four numbers for each match")
    .default([])
    .describe("x1, y1, x2, y2 of each match that the user deleted or moved."),
};

const flag = z.literal([0, 1]);
const origin = z.literal(Object.values(ORIGINS));

const cells = <Value extends z.ZodType>(
  value: Value,
): z.ZodObject<{ ids: z.ZodArray<typeof id>; values: z.ZodArray<Value> }> =>
  z.object({ ids: perRow(id), values: z.array(value) });

const splice = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ keep: z.ZodInt; append: z.ZodArray<Item> }> =>
  z.object({ keep: z.int().min(0), append: z.array(item) });

/** A model that failed may hold NaN, which is null in JSON. It must not stop a save. */
export const lenientStructures = z.array(
  structureSchema.extend({ fitted: fitted.nullable().catch(null) }),
);

export const changeSchema = z
  .object({
    fields: z
      .object({
        model: summary.model,
        autoModel: summary.autoModel.unwrap().nullable(),
        photos: summary.photos,
        sourceImages: summary.sourceImages.unwrap(),
        structures: lenientStructures,
        absentStructures: summary.absentStructures.unwrap(),
        labelSource: summary.labelSource,
        fitSettings,
        matchSettings: summary.matchSettings,
        frozenMasks: summary.frozenMasks.unwrap(),
        ignored: summary.ignored.unwrap(),
        focal: summary.focal.unwrap(),
        principalPoints: summary.principalPoints.unwrap(),
        status: summary.status,
        note: summary.note,
      } satisfies Fields<ChangeFields>)
      .partial(),
    lists: z
      .object({
        maskStrokes: splice(maskStroke),
        deletedMatches: splice(z.number()),
      } satisfies Record<ListName, z.ZodType>)
      .partial()
      .describe("Each list keeps so many of its first items, and gets these after them."),
    removed: perRow(id),
    added: perRow(id),
    points: cells(rows.points.element.element),
    columns: z
      .object({
        labels: cells(rows.labels.element),
        locked: cells(flag),
        doubt: cells(z.number().nullable()),
        offPlane: cells(flag).nullable(),
        scores: cells(z.number().nullable()).nullable(),
        reference: cells(z.int32().min(NO_REFERENCE)).nullable(),
        origins: cells(origin),
        confirmed: cells(flag),
      } satisfies Record<ColumnName, z.ZodType>)
      .partial(),
  })
  .partial();

export const stepSchema = z
  .object({
    description: z.string(),
    isFit: z.boolean().optional(),
    isFolded: z.boolean().optional(),
    change: changeSchema,
  } satisfies Fields<Step>)
  .meta({ id: "step" });

export const historySchema = z.object({
  before: z.enum(EARLIER_WORK).describe("What was done to the pair before the first step."),
  past: z.array(stepSchema).describe("The steps to undo, the next one last."),
  future: z.array(stepSchema).describe("The steps to redo, the next one last."),
} satisfies Fields<History>);

/** A script need not keep any of this true, so none of it can spoil a file. */
export const bookkeepingSchemas = {
  origins: perRow(origin).describe(
    "0 imported, 1 detected, 2 guided, 3 placed by hand, 4 optical flow.",
  ),
  confirmed: perRow(flag).describe("1 where the user let this one label stand in a review."),
  offPlane: perRow(flag)
    .nullable()
    .describe("1 for a correct match that lies on none of the planes. Its label is 0."),
  ids: perRow(id).describe("Rising. A row keeps its id as others come and go."),
  nextId: z.int().min(0).max(MAX_IDS).describe("Above every id that a row has had."),
  checksums: z
    .object({ rows: z.int(), labels: z.int() })
    .describe("By these Pairfit tells whether another program changed the points or the labels."),
};

/** Everything but the arrays that have an entry for each row, and the bookkeeping. */
export const summarySchema = z.object(summary);

export const contentsSchema = z.object({ ...summary, ...rows });

export const projectSchema = contentsSchema
  .extend(z.object({ ...bookkeepingSchemas, history: historySchema }).partial().shape)
  .meta({
    title: "Pairfit project",
    description: "A pair of photos, its matches and their labels.",
  }) satisfies { shape: Record<keyof PairDocument, z.ZodType> };

export type ProjectFile = z.infer<typeof contentsSchema>;
