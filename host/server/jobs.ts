/** The API's slow work. One entry gives a job its route, its check of the input and its types. */
import * as z from "zod";
import type { Structure } from "../../core/project/document.ts";
import {
  lenientStructures,
  maskStroke,
  photoArea,
  structureSchema,
  summarySchema,
} from "../../core/formats/project/schema.ts";
import type { FittedModel } from "../../core/geometry/fitted-model.ts";
import { MODEL_REQUESTS, modelsFor } from "../../core/geometry/model-name.ts";
import type { MaskScene } from "../../core/masks/mask.ts";
import { hasTwoCameras } from "../../core/motion/calibration.ts";
import type { Scene } from "../../core/motion/scene.ts";
import type { MaskRequest } from "../../core/pipeline/operations.ts";
import { pointsFromRows } from "../../core/points.ts";
import type { Control } from "../../core/progress.ts";
import { areaOver } from "../workers/pipeline.ts";
import { type Both, forBoth, MATCH_DIMENSION, type Photo, referenceTo } from "../storage/pair.ts";
import { clipOf, exportClip, openClip, saveClipAs } from "./workspace/clips.ts";
import { drawFigure, exportDrawing, exportFolder, exportPair } from "./workspace/exports.ts";
import { sourceFor } from "./workspace/open.ts";
import { rankPairs } from "./workspace/overview.ts";
import type { Workspace } from "./workspace/workspace.ts";
import {
  exportDrawingRequest,
  exportFolderRequest,
  exportRequest,
  figureView,
  flags,
  id,
  ONE_PER_ROW,
  onePerRow,
  pairAsItIs,
  points,
  ROWS_EXIST,
  wholesFrom,
} from "./schemas.ts";

export interface Job<Input, Output> {
  readonly schema: z.ZodType<Input>;
  run(input: Input, workspace: Workspace, control: Control): Promise<Output>;
}

function job<Input, Output>(
  schema: z.ZodType<Input>,
  run: Job<Input, Output>["run"],
): Job<Input, Output> {
  return { schema, run };
}

const { model, fitSettings } = summarySchema.shape;
const ignored = summarySchema.shape.ignored.unwrap().readonly();
const photoFacts = z
  .object({
    width: z.number().positive(),
    height: z.number().positive(),
    focal: z.number().positive().optional(),
    pixelAspect: z.number().positive().optional(),
  })
  .nullable();
const cameras = z.object({
  photos: z.tuple([photoFacts, photoFacts]).readonly(),
  focal: summarySchema.shape.focal.unwrap(),
  principalPoints: summarySchema.shape.principalPoints.unwrap(),
});
const matchSettings = summarySchema.shape.matchSettings.unwrap();
const fitted: z.ZodType<FittedModel> = structureSchema.shape.fitted.unwrap();
const structures: z.ZodType<readonly Structure[]> = lenientStructures;
const labels = wholesFrom(0);
const xy = z.tuple([z.number(), z.number()]);
/** The `sha256` of the two photos. */
const photos = z.tuple([id, id]).readonly();
const frame = z.object({ photo: id, ignored: photoArea });
const matchRequest = z.object({
  frames: z.tuple([frame, frame]).readonly(),
  settings: matchSettings,
});

const maskRequest = z
  .object({
    photos,
    model,
    points,
    ids: wholesFrom(0),
    labels,
    structures,
    maskStrokes: summarySchema.shape.maskStrokes.unwrap().readonly(),
    frozenMasks: summarySchema.shape.frozenMasks.unwrap().readonly(),
    ignored,
  })
  .refine((it) => onePerRow(it.points, it.ids, it.labels), ONE_PER_ROW);
const strokeRequest = maskRequest.safeExtend({ stroke: maskStroke });

export const JOBS = {
  match: job(matchRequest, (request, { ahead }, control) =>
    ahead.operations.match(request, control),
  ),

  fit: job(
    z
      .object({
        points,
        model: z.enum(MODEL_REQUESTS),
        settings: fitSettings,
        locks: z.object({ labels, locked: flags }).optional(),
        cameras: cameras.optional(),
      })
      .refine((it) => onePerRow(it.points, it.locks?.labels, it.locks?.locked), ONE_PER_ROW),
    (request, { ahead }, control) => ahead.operations.fit(request, control),
  ),

  findMovers: job(
    z
      .object({
        frames: matchRequest.shape.frames,
        points,
        locks: z.object({ labels, locked: flags }),
        deleted: points,
        fittedRows: wholesFrom(0),
        fit: z.object({
          labels,
          doubt: z.instanceof(Float64Array) as z.ZodType<Float64Array>,
          structures: z
            .array(fitted.and(z.object({ label: z.int32().positive(), size: z.int() })))
            .readonly(),
          background: z.int32().positive().optional(),
          detail: fitSettings.shape.detail,
        }),
        cameras,
      })
      .refine((it) => onePerRow(it.points, it.locks.labels, it.locks.locked), ONE_PER_ROW)
      .refine((it) => it.points.dimension === MATCH_DIMENSION, "Expected matches")
      .refine((it) => it.fittedRows.every((row) => row < it.points.count), ROWS_EXIST)
      .refine(
        ({ fit, fittedRows }) =>
          [fit.labels, fit.doubt].every(({ length }) => length === fittedRows.length),
        ONE_PER_ROW,
      ),
    (request, { ahead }, control) => ahead.operations.findMovers(request, control),
  ),

  /** Matches and fits a folder's pair ahead, so that `match` and `fit` then answer at once. */
  prepareEntry: job(
    z.object({ entry: id, settings: matchSettings, model: z.enum(MODEL_REQUESTS) }),
    ({ entry, settings, model }, { ahead, grants }, control) =>
      ahead.prepare(grants.get(entry, "entry").pair, { match: settings, model }, control),
  ),

  /** The titles of a folder's pairs, those that need attention first. */
  rankPairs: job(z.object({ folder: id }), ({ folder }, workspace, control) =>
    rankPairs(workspace, folder, control),
  ),

  /** Which way round two photos belong to these matches. */
  photoOrder: job(
    z
      .object({ photos, points, labels })
      .refine((it) => onePerRow(it.points, it.labels), ONE_PER_ROW)
      .refine((it) => it.points.dimension === 4, "Expected matches"),
    async (input, workspace) => {
      const photos = await photosOf(workspace, input.photos);
      return workspace.lanes.files.run("findPhotoOrder", { ...input, photos });
    },
  ),

  /** The model that these labels follow. */
  chooseModel: job(
    z.object({ points, labels }).refine((it) => onePerRow(it.points, it.labels), ONE_PER_ROW),
    (input, { lanes }, control) => lanes.fitting.run("chooseModel", input, control),
  ),

  explain: job(z.object({ points, model, settings: fitSettings }), (input, { lanes }, control) =>
    lanes.fitting.run("explain", input, control),
  ),

  /** Sequential RANSAC at each threshold, as a baseline to show. */
  ransac: job(
    z
      .object({
        points,
        model,
        thresholds: z.array(z.number().positive()),
        seed: fitSettings.shape.seed,
      })
      .refine(
        (it) => modelsFor(it.points.dimension).includes(it.model),
        "Expected a model that suits the rows",
      ),
    (input, { lanes }, control) => lanes.fitting.run("ransac", input, control),
  ),

  /** The rows of the structure that most of `selection` lies on; none if there is no such thing. */
  grow: job(
    z
      .object({ points, model, labels, locked: flags, selection: wholesFrom(0) })
      .refine((it) => onePerRow(it.points, it.labels, it.locked), ONE_PER_ROW)
      .refine((it) => it.selection.every((row) => row < it.points.count), ROWS_EXIST),
    (input, { lanes }, control) => lanes.fitting.run("grow", input, control),
  ),

  findMore: job(
    matchRequest
      .extend({
        points,
        labels,
        model,
        structures: z
          .array(z.object({ label: z.int32().positive(), fitted: fitted.nullable() }))
          .readonly(),
      })
      .refine((it) => onePerRow(it.points, it.labels), ONE_PER_ROW)
      .refine((it) => it.points.dimension === MATCH_DIMENSION, "Expected matches"),
    (request, { ahead }, control) => ahead.operations.findMore(request, control),
  ),

  /** For each photo, the borders of the pixels that show each structure. */
  masks: job(maskRequest, async (request, workspace, control) =>
    workspace.lanes.masking.run("maskOutlines", await maskInput(workspace, request), control),
  ),

  maskRuns: job(
    maskRequest.safeExtend({ views: z.array(z.literal([0, 1])).readonly() }),
    async ({ views, ...request }, workspace, control) => {
      const input = { ...(await maskInput(workspace, request)), views };
      return workspace.lanes.masking.run("maskRuns", input, control);
    },
  ),

  fillStroke: job(strokeRequest, async ({ stroke, ...request }, workspace, control) => {
    const input = { ...(await maskInput(workspace, request)), stroke };
    return workspace.lanes.masking.run("fillStroke", input, control);
  }),

  stroke: job(strokeRequest, async ({ stroke, ...request }, workspace, control) => {
    const input = { ...(await maskInput(workspace, request)), stroke };
    return workspace.lanes.masking.run("stroke", input, control);
  }),

  rehearseStroke: job(maskRequest, async (request, workspace, control) =>
    workspace.lanes.masking.run("rehearseStroke", await maskInput(workspace, request), control),
  ),

  export: job(exportRequest, (input, workspace, control) => exportPair(workspace, input, control)),

  exportDrawing: job(exportDrawingRequest, (input, workspace) => exportDrawing(workspace, input)),

  exportFolder: job(exportFolderRequest, (input, workspace, control) =>
    exportFolder(workspace, input, control),
  ),

  openClip: job(
    z.object({ file: id, frames: id.optional(), frameRate: z.number().positive().optional() }),
    (input, workspace, control) => openClip(workspace, input, control),
  ),

  /** Fits the frames that are left. They are saved as they come, and `clipNews` tells of them. */
  fitClip: job(z.object({ clip: id }), async ({ clip }, workspace, control) =>
    (await clipOf(workspace, clip)).fit(control),
  ),

  /** Carries corrections until none is left, also those that are made meanwhile. */
  carryClip: job(z.object({ clip: id }), async ({ clip }, workspace, control) =>
    (await clipOf(workspace, clip)).carry(control),
  ),

  saveClipAs: job(z.object({ clip: id, target: id }), (input, workspace, control) =>
    saveClipAs(workspace, input, control),
  ),

  exportClip: job(
    z.object({
      clip: id,
      format: id,
      frames: z
        .tuple([z.int().positive(), z.int()])
        .refine(([first, last]) => first <= last, "Expected the first frame and the last")
        .readonly()
        .optional(),
      target: id.optional(),
      overwrite: z.boolean().optional(),
    }),
    (input, workspace, control) => exportClip(workspace, input, control),
  ),

  /** A PNG of the figure, to preview or to copy. */
  figure: job(pairAsItIs.extend({ figure: figureView }), (input, workspace, control) =>
    drawFigure(workspace, input, control),
  ),

  /** What a mask file marks to be ignored, in each of these photos. */
  ignoredAreas: job(
    z.object({ file: id, photos: z.array(id) }),
    async (input, workspace, control) => {
      const source = await sourceFor(workspace, input.file);
      const mask = await workspace.lanes.files.run("readMaskFile", { source }, control);
      const photos = await Promise.all(input.photos.map((hash) => workspace.pairs.photo(hash)));
      return photos.map((photo) => areaOver(mask, referenceTo(photo)));
    },
  ),

  /** The document with the masks of one or two files. `view` is the photo of a lone mask. */
  loadMasks: job(
    pairAsItIs.extend({ files: z.array(id).min(1).max(2), view: z.literal([0, 1]) }),
    async ({ document, files, view }, workspace, control) => {
      const sources = await Promise.all(files.map((file) => sourceFor(workspace, file)));
      return workspace.lanes.files.run("loadMasks", { document, sources, view }, control);
    },
  ),

  /** A file's labels for these rows. */
  reference: job(
    z
      .object({ file: id, points, labels: wholesFrom(0), photos: cameras.shape.photos })
      .refine((it) => onePerRow(it.points, it.labels), ONE_PER_ROW),
    async ({ file, ...own }, workspace, control) => {
      const source = await sourceFor(workspace, file);
      return workspace.lanes.files.run("loadReference", { source, own }, control);
    },
  ),

  /** How the camera and each structure moved. */
  motion: job(
    cameras
      .extend({ model, points, labels, structures: lenientStructures })
      .refine((it) => onePerRow(it.points, it.labels), ONE_PER_ROW)
      .refine(
        (it) => hasTwoCameras(it) && modelsFor(it.points.dimension).includes(it.model),
        "Expected planes or objects in matches of two views",
      ) as z.ZodType<Scene>,
    (scene, { ahead }, control) => ahead.operations.motion(scene, control),
  ),

  /**
   * The sub-pixel place near `guess` in the second photo that looks like `point` in the first.
   * `homography` holds near the point, and undoes the change of view. A `sample` of known matches
   * tells whether one photo is a negative.
   */
  snap: job(
    z.object({
      photos,
      point: xy,
      guess: xy,
      homography: z.array(z.number()).length(9).optional(),
      sample: z.array(z.array(z.number()).length(4)).optional(),
    }),
    async (input, workspace, control) => {
      const sample = pointsFromRows(input.sample ?? [], 4);
      const request = { ...input, sample, photos: await photosOf(workspace, input.photos) };
      return workspace.lanes.files.run("snap", request, control);
    },
  ),
};

export type Jobs = {
  [Name in keyof typeof JOBS]: (typeof JOBS)[Name] extends Job<infer Input, infer Output>
    ? { input: Input; output: Output }
    : never;
};

async function maskInput(
  workspace: Workspace,
  { photos, ...scene }: MaskRequest,
): Promise<{ photos: Both<Photo>; scene: MaskScene }> {
  return { photos: await photosOf(workspace, photos), scene };
}

function photosOf({ pairs }: Workspace, hashes: Both<string>): Promise<Both<Photo>> {
  return Promise.all(forBoth((view) => pairs.photo(hashes[view])));
}
