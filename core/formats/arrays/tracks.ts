import { pointSet, type PointSet } from "../../points.ts";
import { checkRowCount, checkUnpackedSize } from "../format-error.ts";
import { checkFinite, wrongShape } from "./matrix.ts";
import { sizeOf, type StoredArray } from "./stored-array.ts";

type Index = "points" | "frames" | "axes";

/** Tracks from an array with three indices, in the order given. A third axis, of ones, is dropped. */
export function readTracks(array: StoredArray, order: readonly Index[]): PointSet {
  const { shape, isColumnMajor } = array;
  const places = (["points", "frames", "axes"] as const).map((index) => order.indexOf(index));
  const [count, frames, axes] = places.map((place) => shape[place]);
  const isValid = shape.length === 3 && count > 0 && frames >= 2 && (axes === 2 || axes === 3);
  if (array.kind !== "number" || !isValid) {
    throw wrongShape(array, order.join(" × ").replace("axes", "2 or 3"));
  }
  checkRowCount(count);
  checkUnpackedSize(2 * count * frames * Float64Array.BYTES_PER_ELEMENT);
  const [rowStep, frameStep, axisStep] = places.map((place) =>
    sizeOf(isColumnMajor ? shape.slice(0, place) : shape.slice(place + 1)),
  );
  const values = array.values();
  const coordinates = new Float64Array(2 * count * frames).map((_, at) => {
    const [row, frame] = [Math.floor(at / (2 * frames)), Math.floor(at / 2) % frames];
    return values[row * rowStep + frame * frameStep + (at % 2) * axisStep];
  });
  return checkFinite(pointSet(coordinates, 2 * frames), array.name);
}
