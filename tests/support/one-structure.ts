import { generateMatches } from "../generators/generate-matches.ts";
import { generateCircles, generateLines } from "../../core/synthetic/generate-shapes.ts";
import { pointsFromRows } from "../../core/points.ts";
import { Random } from "../../core/random.ts";

/** Under affine cameras, unlike the generator's perspective one, the motion model is exact. */
function affineTracks(noise) {
  const random = new Random(0);
  const vector = (length, size) => Array.from({ length }, () => size * random.normal());
  const cameraRows = Array.from({ length: 20 }, () => vector(4, 100));
  const tracks = Array.from({ length: 200 }, () => {
    const [x, y, z] = vector(3, 1);
    return cameraRows.map(([a, b, c, d]) => a * x + b * y + c * z + d + noise * random.normal());
  });
  return { points: pointsFromRows(tracks, 20) };
}

/** 200 rows of one structure of any model, with no outliers. */
export function oneStructure(model, noise) {
  if (model === "motion") return affineTracks(noise);
  if (model === "line") return generateLines({ count: 1, size: 200, outliers: 0, noise });
  if (model === "circle") return generateCircles({ count: 1, size: 200, outliers: 0, noise });
  return generateMatches({ model, sizes: [200], noise });
}
