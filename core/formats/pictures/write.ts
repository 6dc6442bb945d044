import { invertHomography } from "../../geometry/two-view.ts";
import { textFile } from "../bytes/text.ts";
import { accepted } from "../exported-motion.ts";
import { extensionOf, stemOf } from "../file-name.ts";
import type { ExportRequest, NamedBytes, WrittenFiles } from "../format.ts";
import { type PictureKind, planPictures } from "./plan.ts";

/** The pictures, and beside them a JSON file with the matrix of each. */
export async function writePictures(
  kind: PictureKind,
  { name, document, photos, structure }: ExportRequest,
): Promise<WrittenFiles> {
  const { pictures, details } = accepted(name, planPictures(kind, document, structure));
  const extension = extensionOf(name);
  const type = [".jpg", ".jpeg"].includes(extension) ? "jpeg" : "png";
  const files: NamedBytes[] = [];
  for (const [index, picture] of pictures.entries()) {
    const warp = photos[picture.view]?.warp;
    if (!warp) throw new TypeError("Expected photos that the host can warp");
    const bytes = await warp(invertHomography(picture.matrix), picture, type);
    files.push({ name: index === 0 ? name : `${stemOf(name)}-${index + 1}${extension}`, bytes });
  }
  const entries = pictures.map(({ view, matrix, width, height }, index) => ({
    file: files[index].name,
    photo: view + 1,
    width,
    height,
    matrix,
  }));
  const record = JSON.stringify({ ...details, pictures: entries }, null, 2);
  return { files: [...files, textFile(`${stemOf(name)}.matrix.json`, [record])] };
}
