import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { transfer } from "../../core/geometry/two-view.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { runCli } from "../support/run-cli.ts";

test.skipIf(!hasPublicData).each([
  ["boat", "pgm"],
  ["wall", "ppm"],
])("the largest plane of %s is within 2 px of the true one", async (scene, type) => {
  const folder = publicData("pairs", scene);
  const { stdout } = await runCli(["fit", `img1.${type}`, `img3.${type}`, "--json"], folder);
  const { points, labels, structures } = JSON.parse(stdout);
  const text = await readFile(publicData("pairs", scene, "H1to3p"), "utf8");
  const truth = text.trim().split(/\s+/).map(Number);

  // Over every match that is on any plane, so that a plane which was split does not pass.
  const misses = (points as number[][])
    .filter((_, row) => labels[row] > 0)
    .map(([x, y]) => {
      const [found, expected] = [structures[0].parameters, truth].map((h) => transfer(h, x, y));
      return Math.hypot(found[0] - expected[0], found[1] - expected[1]);
    });
  expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toBeLessThan(2);
});
