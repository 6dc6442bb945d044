import type { PairDocument } from "../../project/document.ts";
import { type OutputArray, withOnes } from "../arrays/stored-array.ts";
import { annotationArrays, motionArrays } from "../arrays/write-annotations.ts";
import { exportedMotion } from "../exported-motion.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { originFor, shiftDocument } from "../origin.ts";
import { fromImage } from "./images.ts";
import { writeV5 } from "./write-v5.ts";

export async function writeMat({ name, document, photos }: ExportRequest): Promise<WrittenFiles> {
  const origin = originFor(document.points.dimension);
  const shifted = shiftDocument(document, origin);
  const arrays = document.model === "motion" ? hopkinsArrays(shifted) : adelaideArrays(shifted);
  if (document.scores) {
    arrays.push({ name: "score", shape: [1, document.points.count], values: document.scores });
  }
  for (const [view, photo] of photos.entries()) {
    if (photo) arrays.push(fromImage(`img${view + 1}`, await photo.decode()));
  }
  arrays.push(...annotationArrays(shifted, { isColumnMajor: true }));
  arrays.push(...motionArrays(exportedMotion(document, origin), { isColumnMajor: true }));
  return { files: [{ name, bytes: writeV5(arrays) }] };
}

function adelaideArrays({ points, labels }: PairDocument): OutputArray[] {
  return [
    { name: "data", shape: [(points.dimension / 2) * 3, points.count], values: withOnes(points) },
    { name: "label", shape: [1, points.count], values: labels },
  ];
}

function hopkinsArrays({ points, labels }: PairDocument): OutputArray[] {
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
