import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { InputError } from "../../../core/input-error.ts";

/** The system's own Python comes after the path's, where a version manager may hide it. */
const PYTHONS = [process.env.PAIRFIT_PYTHON, "python3", "python", "/usr/bin/python3"];

let python: string | undefined;

/** Runs one of the jobs of `native.py`. */
export function native(job: string, input: object = {}) {
  python ??= PYTHONS.find((name) => name && spawnSync(name, ["-c", "import cv2"]).status === 0);
  if (!python) {
    throw new InputError(
      "No Python with OpenCV was found. Install python3-opencv or opencv-python, or set PAIRFIT_PYTHON.",
    );
  }
  const options = { input: JSON.stringify(input), encoding: "utf8", maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync(python, [join(import.meta.dirname, "native.py"), job], options));
}

/** The script that labels each photo and the next, or writes one pair's `mask` too, timed as a whole process. */
export function nativeScript(
  photos: string[],
  settings: object,
  mask?: string,
): { ms: number; peakMb: number } {
  if (!python) native("version");
  const start = performance.now();
  const { peakMb } = mask
    ? native("script_with_mask", { photos, settings, output: mask })
    : native("script", { photos, settings, model: "homography" });
  return { ms: performance.now() - start, peakMb };
}
