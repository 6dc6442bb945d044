import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { matchFeatures } from "../../../core/matching/match.ts";
import { decodePhoto } from "../../../host/images/decode.ts";
import { hasPublicData, publicData } from "../../support/public-data.ts";
import { detect, misses, settings, within } from "./textures.ts";

// What native OpenCV 4.6 gets with the same ratio test and mutual check, its repeated rows included.
// `npm run bench -- <data folder> --only correct-matches` measures these again.
test.skipIf(!hasPublicData).each([
  ["boat", "pgm", 1753],
  ["graf", "ppm", 375],
  ["wall", "ppm", 4128],
])("%s has no fewer correct matches than with native SIFT", async (scene, type, native) => {
  const read = (name: string) => readFile(publicData("pairs", scene, name));
  const [first, second] = await Promise.all(
    [`img1.${type}`, `img3.${type}`].map(async (name) =>
      detect((await decodePhoto({ name, bytes: await read(name) })).image),
    ),
  );
  const truth = String(await read("H1to3p"))
    .trim()
    .split(/\s+/)
    .map(Number);
  const matches = matchFeatures(first, second, settings());
  expect(within(3, misses(matches, truth)).length).toBeGreaterThanOrEqual(native);
});
