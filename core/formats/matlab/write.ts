import type { PairDocument } from "../../project/document.ts";
import { type OutputArray, withOnes } from "../arrays/stored-array.ts";
import { annotationArrays, motionArrays } from "../arrays/write-annotations.ts";
import { exportedMotion } from "../exported-motion.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { originFor, shiftDocument } from "../origin.ts";
import { fromImage } from "./images.ts";
import { pack, type Packed, writeV5 } from "./write-v5.ts";

/** Just over a 50-megapixel camera's. Writing two such photos takes about 0.8 GB, and more if noisy. */
const MAX_EMBEDDED_PIXELS = 52_000_000;

export async function writeMat({ name, document, photos }: ExportRequest): Promise<WrittenFiles> {
  const origin = originFor(document.points.dimension);
  const shifted = shiftDocument(document, origin);
  const arrays = document.model === "motion" ? hopkinsArrays(shifted) : adelaideArrays(shifted);
  if (document.scores) {
    arrays.push({ name: "score", shape: [1, document.points.count], values: document.scores });
  }
  const areTooLarge = photos.some((it) => it && it.width * it.height > MAX_EMBEDDED_PIXELS);
  const images: Packed[] = [];
  for (const [view, photo] of areTooLarge ? [] : photos.entries()) {
    if (photo) images.push(pack(fromImage(`img${view + 1}`, await photo.decode())));
  }
  const bytes = writeV5([
    ...arrays,
    ...images,
    ...annotationArrays(shifted, { isColumnMajor: true }),
    ...motionArrays(exportedMotion(document, origin), { isColumnMajor: true }),
  ]);
  const leftOut = areTooLarge ? [`photos of over ${MAX_EMBEDDED_PIXELS / 1e6} megapixels`] : [];
  return { files: [{ name, bytes }], leftOut };
}

function adelaideArrays({ points, labels }: PairDocument): OutputArray[] {
  return [
    { name: "data", shape: [(points.dimension / 2) * 3, points.count], values: withOnes(points) },
    { name: "label", shape: [1, points.count], values: labels },
  ];
}

export function hopkinsArrays({
  points,
  labels,
}: Pick<PairDocument, "points" | "labels">): OutputArray[] {
  const { count, dimension, coordinates } = points;
  const frames = dimension / 2;
  const values = new Float64Array(3 * count * frames).map((_, at) => {
    const [axis, row, frame] = [at % 3, Math.floor(at / 3) % count, Math.floor(at / (3 * count))];
    return axis === 2 ? 1 : coordinates[row * dimension + 2 * frame + axis];
  });
  return [
    { name: "y", shape: [3, count, frames], values },
    { name: "s", shape: [count, 1], values: labels },
  ];
}
