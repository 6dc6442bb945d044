import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { fitAsRequested } from "../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { fit, InputError } from "../../../core/index.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { oneStructure } from "../../support/one-structure.ts";
import { hasPublicData, publicData, publicNames } from "../../support/public-data.ts";

describe.each(["homography", "fundamental"] as const)("a scene for %s", (model) => {
  const { points, labels } = generateMatches({ model, sizes: [80, 60, 50], outlierShare: 0.2 });
  const rows = pointsToRows(points);

  it.each([
    {},
    { count: 1 },
    { detail: 1, seed: 3 },
    { method: "paper", hypotheses: 300 } as const,
  ])("is fitted as if that model had been named, with %o", (settings) => {
    const named = fit(rows, { ...settings, model });
    expect(named).not.toHaveProperty("modelReason");
    expect(fit(rows, { ...settings, model: "auto" })).toEqual({
      ...named,
      modelReason: expect.stringMatching(/^Chose .*: .*\.$/),
      timing: expect.anything(),
    });
  });

  it("keeps locked labels, which have no say in the choice", () => {
    const locks = {
      labels: labels.map((label) => label && label + 4),
      locked: Uint8Array.from(labels, (label, row) => label && row % 2),
    };
    const fractions: number[] = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const result = fitAsRequested(points, "auto", DEFAULT_FIT_SETTINGS, { locks, onProgress });
    expect(result.model).toBe(model);
    expect(result.structures.map(({ label }) => label)).toEqual([5, 6, 7]);
    expect(Math.max(...fractions)).toBeGreaterThan(0.5);
    expect(Math.max(...fractions)).toBeLessThanOrEqual(1);
  });
});

it.each(["homography", "line", "circle", "motion"] as const)("knows one %s", (model) => {
  const rows = pointsToRows(oneStructure(model, 0.5).points);
  expect(fit(rows, { model: "auto" })).toMatchObject({ model, structures: [{}] });
});

it("does not slice a rolling landscape into planes", () => {
  const random = new Random(0);
  const rows = Array.from({ length: 400 }, () => {
    const [x, y] = [random.between(0, 640), random.between(0, 480)];
    const disparity = 40 + 12 * Math.sin(x / 130) * Math.cos(y / 110);
    return [x, y, x + disparity, y].map((value) => value + 0.05 * random.normal());
  });
  const { labels } = fit(rows, { model: "homography" });
  expect(labels.filter(Boolean).length).toBeGreaterThan(0.9 * rows.length);
  expect(fit(rows, { model: "auto" })).toMatchObject({ model: "fundamental", structures: [{}] });

  const contradictions = vi.fn(() => Int32Array.of(0));
  const onProgress = vi.fn();
  const options = { contradictions, onProgress };
  const posed = fitAsRequested(pointsFromRows(rows, 4), "auto", DEFAULT_FIT_SETTINGS, options);
  expect(posed.labels[0]).toBe(0);
  expect(contradictions).toHaveBeenCalledOnce();
  // One fit of each model.
  expect(onProgress.mock.calls.filter(([it]) => it.stage === "Drawing hypotheses")).toHaveLength(2);
});

it("falls back on planes when there is nothing, and refuses what no model fits", () => {
  expect(fit([], { model: "auto" })).toMatchObject({ model: "homography", structures: [] });
  expect(() => fit([[1, 2, 3]], { model: "auto" })).toThrow(InputError);
  expect(() => fit([], { model: "auto", count: 0 })).toThrow(InputError);
});

describe.skipIf(!hasPublicData)("AdelaideRMF's labelled files", () => {
  it.each(["homography", "fundamental"])("for %s open as such", async (model) => {
    const folder = publicData("adelaide", model);
    for (const name of publicNames(`adelaide/${model}`, /\.(mat|txt)$/)) {
      const bytes = readFileSync(`${folder}/${name}`);
      const reading = await readPair({ name, bytes }, {}, { photos: false });
      expect(reading, name).toMatchObject({ document: { model } });
    }
  });
});
