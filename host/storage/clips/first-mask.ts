/** The mask, made elsewhere, from which a clip's fit starts. */
import { BACKGROUND, type Thing } from "../../../core/clip/editing/project.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import {
  type LabelRuns,
  labelsIn,
  relabelRuns,
  runsOf,
} from "../../../core/geometry/label-runs.ts";
import { haveSameShape, type Size } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { VOID } from "../../../core/masks/label-image.ts";
import { looksLikePhoto } from "../../images/photo-types.ts";
import { readNamedBytes } from "../files/disk.ts";
import { foldName } from "../files/names.ts";

interface FirstMask {
  readonly mask: LabelRuns;
  /** Those that the file names. */
  readonly things: readonly Thing[];
  /** The file's own. */
  readonly size: Size;
}

/** An image, or a labelme or COCO file. */
export async function readFirstMask(
  path: string,
  frame: Size & { name: string },
  warn: (message: string) => void = () => {},
): Promise<FirstMask> {
  const file = await readNamedBytes(path);
  const first = await (looksLikePhoto(file.bytes) ? ofImage(file) : ofJson(file, frame.name, warn));
  const { size } = first;
  if (haveSameShape(size, frame)) return first;
  throw new InputError(
    `${path} has ${size.width} × ${size.height} pixels, and the frames have ` +
      `${frame.width} × ${frame.height}. Give a mask of the first frame.`,
  );
}

/** Indices stay as they are. Colours and bright greys are numbered from 1. */
async function ofImage(file: NamedBytes): Promise<FirstMask> {
  const { readLabelMask } = await import("../photos/mask-file.ts");
  const { mask, fullSize } = await readLabelMask(file);
  const values = mask.values.slice(1);
  const areIndices = values.every(
    (value) => typeof value === "number" && value > 0 && value < BACKGROUND,
  );
  const runs = relabelRuns(runsOf(mask), (label) =>
    label > 0 && label !== VOID && areIndices ? Number(values[label - 1]) : idOf(label),
  );
  return { mask: runs, things: [], size: fullSize };
}

async function ofJson(
  file: NamedBytes,
  frame: string,
  warn: (message: string) => void,
): Promise<FirstMask> {
  const { readJsonMasks } = await import("../../../core/formats/masks/read.ts");
  const masks = readJsonMasks(file);
  const own = masks.filter(({ photo = "" }) => foldName(stemOf(photo)) === foldName(stemOf(frame)));
  const [chosen, other] = own.length > 0 ? own : masks;
  if (!chosen || other) {
    throw new InputError(
      `${file.name} has the masks of ${masks.length} images, and ` +
        `${own.length > 0 ? "several are" : "none is"} called ${frame}, the first frame.`,
    );
  }
  if (own.length === 0 && chosen.photo)
    warn(`${file.name} is of ${chosen.photo}, and was taken for the first frame, ${frame}.`);
  const drawn = chosen.draw(warn);
  const mask = relabelRuns(runsOf(drawn), idOf);
  const shown = labelsIn(mask);
  const things = drawn.instances
    .map(({ name = null }, at) => ({ id: idOf(at + 1), name, colour: null }))
    .filter(({ id }) => shown.has(id));
  return { mask, things, size: chosen.size };
}

/** No thing has the background's id. */
function idOf(label: number): number {
  return label === VOID ? 0 : label < BACKGROUND ? label : label + 1;
}
