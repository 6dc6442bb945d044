import { readFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { fit } from "../../../host/workers/fit-tasks.ts";
import { hasPublicData, publicData } from "../../support/public-data.ts";

const [FOCAL, WIDTH, HEIGHT, TURN] = [1000, 1200, 800, 0.2];
const [RIGHT, MISSES] = [400, 30];
const photo = { width: WIDTH, height: HEIGHT };
const cameras = { photos: [photo, photo], focal: [FOCAL, FOCAL], principalPoints: null };

/** A deep scene. The last rows are keypoints that were found a few pixels too high or too low. */
function scene() {
  const random = new Random(3);
  const pixel = (x, y, z) =>
    [(WIDTH - 1) / 2 + (FOCAL * x) / z, (HEIGHT - 1) / 2 + (FOCAL * y) / z].map(
      (value) => value + 0.2 * random.normal(),
    );
  const second = (x, y, z) => {
    const [cos, sin] = [Math.cos(TURN), Math.sin(TURN)];
    return pixel(cos * (x - 4) + sin * z, y, cos * z - sin * (x - 4));
  };
  const rows = Array.from({ length: RIGHT + MISSES }, (_, row) => {
    const [x, y] = [random.between(-9, 9), random.between(-6, 6)];
    const z = 20 + 0.5 * Math.abs(x) + 0.3 * y + random.between(0, 1);
    const [u, v] = second(x, y, z);
    return [...pixel(x, y, z), u, v + (row < RIGHT ? 0 : (-1) ** row * random.between(3, 5))];
  });
  return pointsFromRows(rows, 4);
}

it("makes outliers of the near misses that the pose contradicts", () => {
  const model = "fundamental";
  const request = { points: scene(), model, settings: DEFAULT_FIT_SETTINGS };
  const missesIn = ({ labels }) => labels.subarray(RIGHT).filter((label) => label > 0).length;
  expect(missesIn(fit(request, () => undefined))).toBeGreaterThan(MISSES / 3);

  const result = fit({ ...request, cameras }, () => undefined);
  expect(missesIn(result)).toBe(0);
  expect(result.structures).toHaveLength(1);
  expect(result.structures[0].size).toBeGreaterThan(0.98 * RIGHT);
  const residuals = residualsTo(model, result.structures[0].parameters, request.points);
  expect(Math.max(...residuals.filter((_, row) => result.labels[row] > 0))).toBeLessThan(1.5);
});

it.skipIf(!hasPublicData)(
  "keeps out the castle's windows that were matched one bay off",
  async () => {
    const read = (name) => readFile(publicData("faults", "inliers-contradict-pose", name), "utf8");
    const lines = (await read("matches.csv")).trim().split("\n").slice(1);
    const rows = lines.map((line) => line.split(",").slice(0, 4).map(Number));
    const wrong = JSON.parse(await read("truth.json")).rowsOver4pxFromSurvey;
    const request = {
      points: pointsFromRows(rows, 4),
      model: "fundamental",
      settings: DEFAULT_FIT_SETTINGS,
      cameras: {
        photos: [null, null],
        focal: [1380.9, 1380.9],
        principalPoints: Array(2).fill([760.1, 503.2]),
      },
    };
    const { labels, structures } = fit(request, () => undefined);
    expect(structures).toHaveLength(1);
    expect(structures[0].size).toBeGreaterThan(1300);
    expect(wrong.filter((row) => labels[row] > 0).length).toBeLessThan(0.01 * structures[0].size);
  },
);
