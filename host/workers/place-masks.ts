import type { PhotoReference } from "../../core/project/document.ts";
import type { PhotoArea } from "../../core/geometry/painting.ts";
import { InputError } from "../../core/input-error.ts";
import { sourceAt } from "../storage/files/source.ts";
import { forBoth, type LoadedPair, MATCH_DIMENSION } from "../storage/pairs/pair.ts";
import type { RunTask } from "./tasks.ts";
import type { MaskFile } from "../storage/photos/mask-file.ts";

/** A resized mask's sides may each be off by a pixel, and its shape by this share besides. */
const SHAPE_TOLERANCE = 0.01;

export function readMasks(run: RunTask, paths: readonly string[] = []): Promise<MaskFile[]> {
  return Promise.all(paths.map((path) => run("readMaskFile", { source: sourceAt(path) })));
}

/** The mask's area, if it has the photo's shape. Its resolution may be another. */
export function areaOver(
  mask: MaskFile,
  photo: Pick<PhotoReference, "name" | "width" | "height">,
): PhotoArea | null {
  const stretch = Math.log((mask.width * photo.height) / (mask.height * photo.width));
  if (Math.abs(stretch) <= SHAPE_TOLERANCE + 1 / mask.width + 1 / mask.height) return mask.area;
  throw new InputError(
    `The mask ${mask.name} is ${mask.width} × ${mask.height}, but ${photo.name} is ` +
      `${photo.width} × ${photo.height} as shown. Give it a mask of that shape.`,
  );
}

/** The pair with one mask over both photos, or one over each. With none, it keeps its own areas. */
export function withMasks(pair: LoadedPair, masks: readonly MaskFile[]): LoadedPair {
  if (masks.length === 0) return pair;
  const { document, title } = pair;
  if (document.points.dimension !== MATCH_DIMENSION) {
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
