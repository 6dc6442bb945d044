/** Guards the accuracy that docs/benchmarks.md reports, on fewer seeds. */
import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { evaluateScene, meanError } from "../../../core/pipeline/evaluate-scene.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { readLabelledScenes } from "../../../host/cli/evaluation.ts";
import { hasPublicData, publicData } from "../../support/public-data.ts";

const read = (model, ...parts) => readLabelledScenes([publicData(...parts)], { model });

describe.skipIf(!hasPublicData)("on public data", () => {
  it.each([
    ["homography", 2.5],
    ["fundamental", 3],
  ])("mislabels few of AdelaideRMF's matches under %s", async (model, mostPercent) => {
    const scenes = await read(model, "adelaide", model);
    const scores = scenes.map((scene) => evaluateScene(scene, DEFAULT_FIT_SETTINGS, { runs: 3 }));
    expect(meanError(scores)).toBeLessThan(mostPercent);
  });

  it("has most of its wrong labels in the most doubtful tenth", async () => {
    const scenes = [
      ...(await read("homography", "adelaide", "homography")),
      ...(await read("fundamental", "adelaide", "fundamental")),
    ];
    const rows = scenes.flatMap((scene) => {
      const { labels, doubt } = fitStructures(scene.points, scene.model, DEFAULT_FIT_SETTINGS);
      const wrong = new Set(compareLabels(labels, scene.labels).differing);
      return Array.from(doubt, (value, row) => ({ doubt: value, isWrong: wrong.has(row) }));
    });
    const wrongAmong = (some) => some.filter(({ isWrong }) => isWrong).length;
    const tenth = rows.toSorted((a, b) => b.doubt - a.doubt).slice(0, rows.length / 10);
    expect(wrongAmong(tenth) / wrongAmong(rows)).toBeGreaterThan(0.6);
  });

  it.each([
    ["planes-lost-at-half-size", [4, 5]],
    ["planes-change-with-seed", [1]],
  ])("finds the planes of %s at every seed", async (folder, counts) => {
    const text = await readFile(publicData("faults", folder, "matches.csv"), "utf8");
    const lines = text.trim().split("\n").slice(1);
    const points = pointsFromRows(
      lines.map((line) => line.split(",").slice(0, 4).map(Number)),
      4,
    );
    const fits = [0, 1, 2, 3].map((seed) =>
      fitStructures(points, "homography", { ...DEFAULT_FIT_SETTINGS, seed }),
    );
    for (const { labels, structures } of fits) {
      expect(counts).toContain(structures.length);
      expect(labels.filter((label) => label === 0).length).toBeLessThan(0.05 * points.count);
    }
  });

  it.each([
    ["line", "Stairs4_S00075_O60", 4],
    ["line", "Star11_S00075_O50", 11],
    ["circle", "Circles5_S00075_O50", 5],
  ])("finds every %s of %s", async (model, name, count) => {
    const [{ points }] = await read(model, "points", `${name}.txt`);
    expect(fitStructures(points, model, DEFAULT_FIT_SETTINGS).structures).toHaveLength(count);
  });
});
