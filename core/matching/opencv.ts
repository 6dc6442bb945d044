/** opencv.js, loaded on first use. Its objects live outside the garbage collector's reach. */
import type { OpenCV } from "@opencvjs/web";
import type { Image } from "../image.ts";

export type Mat = OpenCV.Mat;

export interface OpenCvScope {
  readonly cv: typeof OpenCV;
  /** Has the object deleted when the scope ends. */
  own<Owned extends { delete(): void }>(object: Owned): Owned;
}

/** Runs `work`, then frees what it owned. It must return no object of OpenCV's. */
export async function withOpenCv<Result>(work: (scope: OpenCvScope) => Result): Promise<Result> {
  const { loadOpenCV } = await import("@opencvjs/web");
  const cv = await loadOpenCV();
  const owned: { delete(): void }[] = [];
  try {
    return work({
      cv,
      own(object) {
        owned.push(object);
        return object;
      },
    });
  } catch (thrown) {
    // OpenCV throws the address of its exception.
    if (typeof thrown !== "number") throw thrown;
    throw new Error(cv.exceptionFromPtr(thrown).msg, { cause: thrown });
  } finally {
    for (const object of owned) object.delete();
  }
}

export function greyMat({ cv, own }: OpenCvScope, { width, height, pixels }: Image): Mat {
  const mat = own(new cv.Mat(height, width, cv.CV_8U));
  mat.data.set(pixels);
  return mat;
}
