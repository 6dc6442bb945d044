import { beforeAll, describe, expect, test } from "vitest";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { detectFeatures } from "../../core/matching/detect.ts";
import { matchFeatures } from "../../core/matching/match.ts";
import { DEFAULT_MATCH_SETTINGS as SETTINGS } from "../../core/matching/settings.ts";
import { fitModel } from "../../core/geometry/fit-model.ts";
import { fit } from "../../core/index.ts";
import { pointsToRows } from "../../core/points.ts";
import { renderPair } from "../../scripts/demos/photos/render-pair.ts";

async function matchScene(name: "corner" | "table") {
  const { images, model, trueLabel } = renderPair(name);
  const [first, second] = await Promise.all(
    images.map((image) => detectFeatures(image, image, SETTINGS)),
  );
  const { points } = matchFeatures(first, second, SETTINGS);
  const rows = pointsToRows(points);
  const labelsWith = (shift: number) =>
    Int32Array.from(rows, ([x1, y1, x2, y2]) => trueLabel(x1, y1, x2 + shift, y2));
  return { model, points, rows, labelsWith, truth: labelsWith(0) };
}

describe.each(["corner", "table"] as const)("the %s, through SIFT", (name) => {
  let scene: Awaited<ReturnType<typeof matchScene>>;
  beforeAll(async () => void (scene = await matchScene(name)));

  test("each of five structures has plenty of matches, and one determined model fits them", () => {
    const { model, points, truth } = scene;
    expect(Math.max(...truth)).toBe(5);
    for (let label = 1; label <= 5; label++) {
      const rows = [...truth.keys()].filter((row) => truth[row] === label);
      expect(rows.length).toBeGreaterThan(80);
      const { scale, degeneracy } = fitModel(model, points, rows)!;
      expect(scale).toBeLessThan(0.4);
      expect(degeneracy).toBeNull();
    }
  });

  test("a correct match that is moved by 8 px is wrong", () => {
    const moved = scene.labelsWith(8).filter((_, row) => scene.truth[row] > 0);
    expect(moved.filter((label) => label > 0).length / moved.length).toBeLessThan(0.01);
  });

  test("the default fit finds the structures", () => {
    const { labels, structures } = fit(scene.rows, { model: scene.model });
    expect(structures).toHaveLength(5);
    expect(compareLabels(Int32Array.from(labels), scene.truth).errorPercent).toBeLessThan(6);
  });
});

test("the corner, in which nothing moved, is one object", async () => {
  const { rows } = await matchScene("corner");
  expect(fit(rows, { model: "fundamental" }).structures).toHaveLength(1);
});

test("the seed alone decides the photos, at any size", () => {
  const render = (seed: number) => renderPair("table", { seed, width: 61, height: 37 }).images[1];
  expect(render(1)).toMatchObject({ width: 61, height: 37, pixels: { length: 61 * 37 * 3 } });
  expect(render(1)).toEqual(render(1));
  expect(render(2)).not.toEqual(render(1));
});
