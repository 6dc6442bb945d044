/** The host's side of the pipeline: it opens a pair's files, and runs the operations as tasks. */
import type { ReadOptions } from "../../core/formats/format.ts";
import type { PhotoArea } from "../../core/geometry/painting.ts";
import { checkMaskShape, type PixelLabels } from "../../core/image.ts";
import { InputError } from "../../core/input-error.ts";
import { hasTwoCameras } from "../../core/motion/calibration.ts";
import type { Frame, MatchRequest, Operations } from "../../core/pipeline/operations.ts";
import { labelPair, type PipelineSettings, type RunInfo } from "../../core/pipeline/pipeline.ts";
import type { Control } from "../../core/progress.ts";
import { type CameraFacts, setCameras } from "../../core/project/camera-edits.ts";
import { modelToFit, type PairDocument, type PhotoReference } from "../../core/project/document.ts";
import { kindOf } from "../storage/files/file-kind.ts";
import { sourceAt } from "../storage/files/disk.ts";
import { loadOnePair, type PairFiles } from "../storage/load-pair.ts";
import { type Both, forBoth, type LoadedPair, type Photo } from "../storage/pair.ts";
import type { MaskFile } from "../storage/photos/mask-file.ts";
import type { PhotoSearch } from "./detect-tasks.ts";
import { PhotoMatcher } from "./photo-matcher.ts";
import type { RunTask } from "./tasks.ts";

export interface OpenOptions {
  readonly options?: ReadOptions;
  /** What to ignore: one mask for both photos, or one for each. With none, a project keeps its own. */
  readonly ignore?: readonly MaskFile[];
  readonly cameras?: CameraFacts;
  /** Whether a fit follows, which then applies `options.model` to a project as an edit. */
  readonly willFit?: boolean;
  /** False spares the image decoder, unless the coordinates depend on the photos. */
  readonly needsPhotos?: boolean;
}

/** Reads one pair, with what the user says of its ignored areas and its cameras. */
export async function openPair(
  run: RunTask,
  files: PairFiles,
  { options, ignore = [], cameras, willFit, needsPhotos }: OpenOptions = {},
): Promise<LoadedPair> {
  const keepsModel = willFit && files.data && (await kindOf(files.data)) === "project";
  const request = {
    options: keepsModel ? { ...options, model: undefined } : options,
    needsLabels: !willFit,
  };
  let pair = await loadOnePair(run, files, { ...request, needsPhotos });
  if (willFit && needsPhotos === false && fitNeedsPhotos(pair.document, options?.model)) {
    pair = await loadOnePair(run, files, request);
  }
  return withCameras(withIgnored(pair, ignore), cameras);
}

/** A project that was saved before it had matches is matched now, and Pairfit's own matches may be tracked. */
function fitNeedsPhotos(document: PairDocument, model = modelToFit(document)): boolean {
  const { points, photos, matchSettings } = document;
  if (points.count === 0) return photos.some(Boolean);
  return matchSettings !== null && (model === "fundamental" || model === "auto");
}

/** `labelPair` for a pair that holds its own photos. */
export async function fitPair(
  run: RunTask,
  pair: LoadedPair,
  settings: PipelineSettings,
  { matcher, ...control }: Control & { matcher?: PhotoMatcher } = {},
): Promise<{ pair: LoadedPair; info: RunInfo }> {
  if (settings.findMore && (pair.photos.includes(null) || !hasTwoCameras(pair.document))) {
    throw new InputError(
      `--find-more needs matches and both their photos, which ${pair.title} lacks. ` +
        "Put the photos beside it, or name them with --photos.",
    );
  }
  const { project, info } = await labelPair(
    operationsOn(run, pair, matcher),
    pair,
    settings,
    control,
  );
  return { pair: { ...pair, ...project }, info };
}

export function operationsOn(
  run: RunTask,
  { photos, title }: LoadedPair,
  matcher = new PhotoMatcher(run),
): Operations<Both<PixelLabels>> {
  const operations = hostOperations(run, matcher, async (sha256) => {
    const photo = photos.find((each) => each?.sha256 === sha256);
    if (photo) return photo;
    throw new InputError(`A photo of ${title} is missing. Put it back, or name it with --photos.`);
  });
  return photos.includes(null) ? { ...operations, findMovers: undefined } : operations;
}

/**
 * @param photoOf Finds a photo by its SHA-256.
 * @param runOnPixels For the tasks that share the pair's superpixels, which a thread keeps.
 */
export function hostOperations(
  run: RunTask,
  matcher: PhotoMatcher,
  photoOf: (sha256: string) => Promise<Photo>,
  runOnPixels = run,
): Required<Operations<Both<PixelLabels>>> {
  const searchesOf = ({ frames, settings }: MatchRequest): Promise<Both<PhotoSearch>> => {
    const searchOf = async ({ photo, ignored }: Frame): Promise<PhotoSearch> => ({
      photo: await photoOf(photo),
      settings,
      ignored,
    });
    return Promise.all(forBoth((view) => searchOf(frames[view])));
  };
  return {
    match: async (request, control) => matcher.match(await searchesOf(request), control),
    fit: (request, control) => run("fit", request, control),
    async findMovers(request, control) {
      const photos = await Promise.all(forBoth((view) => photoOf(request.frames[view].photo)));
      return runOnPixels("findMovers", { ...request, photos }, control);
    },
    findMore: async (request, control) =>
      matcher.findMore(await searchesOf(request), request, control),
    async masks({ photos: digests, ...scene }, control) {
      const photos = await Promise.all(forBoth((view) => photoOf(digests[view])));
      return runOnPixels("fullSizeMasks", { photos, scene }, control);
    },
    motion: (scene, control) => run("motion", scene, control),
  };
}

export function readMasks(run: RunTask, paths: readonly string[] = []): Promise<MaskFile[]> {
  return Promise.all(paths.map((path) => run("readMaskFile", { source: sourceAt(path) })));
}

/** The mask's area, if it has the photo's aspect ratio. Its resolution may differ. */
export function areaOver(
  mask: MaskFile,
  photo: Pick<PhotoReference, "name" | "width" | "height">,
): PhotoArea | null {
  checkMaskShape(mask, photo);
  return mask.area;
}

function withIgnored(pair: LoadedPair, masks: readonly MaskFile[]): LoadedPair {
  if (masks.length === 0) return pair;
  const { document, title } = pair;
  if (!hasTwoCameras(document)) {
    throw new InputError(`--ignore is for two photos or their matches, which ${title} is not.`);
  }
  const ignored = forBoth((view) => {
    const photo = document.photos[view];
    if (photo) return areaOver(masks[view] ?? masks[0], photo);
    throw new InputError(
      `--ignore needs the photos of ${title}, to place the mask. Put them beside it, or name them with --photos.`,
    );
  });
  return { ...pair, document: { ...document, ignored } };
}

function withCameras(pair: LoadedPair, facts: CameraFacts | undefined): LoadedPair {
  if (!facts) return pair;
  if (hasTwoCameras(pair.document)) return { ...pair, document: setCameras(pair.document, facts) };
  const unused = `${pair.title} does not hold matches of two views, so its cameras are not worked out.`;
  return { ...pair, warnings: [...pair.warnings, unused] };
}
