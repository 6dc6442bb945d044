/** Reads files of masks made elsewhere into a pair. */
import { type ForeignMask, maskOfImage, readJsonMasks } from "../../core/formats/masks/read.ts";
import { importMasks, type ImportOptions } from "../../core/pipeline/import-masks.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { looksLikePhoto } from "../images/photo-types.ts";
import { readSource, type Source } from "./files/disk.ts";

/** The decoder holds a float for each channel of each pixel, so a larger image is shrunk. */
const MAX_PIXELS = 52_000_000;

export async function loadMasks({
  document,
  sources,
  ...options
}: ImportOptions & { document: PairDocument; sources: readonly Source[] }): Promise<{
  document: PairDocument;
  warnings: string[];
}> {
  const warnings: string[] = [];
  const files: ForeignMask[][] = [];
  for (const source of sources) {
    const file = await readSource(source);
    if (!looksLikePhoto(file.bytes)) {
      files.push(readJsonMasks(file));
      continue;
    }
    const { readLabelMask } = await import("./photos/mask-file.ts");
    const { mask, fullSize } = await readLabelMask(file, MAX_PIXELS);
    if (mask.width < fullSize.width)
      warnings.push(`${file.name} is kept at ${mask.width} × ${mask.height}.`);
    files.push([maskOfImage(file.name, mask, fullSize)]);
  }
  return { document: importMasks(document, files, options, (it) => warnings.push(it)), warnings };
}
