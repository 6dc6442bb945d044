import { describe, expect, it } from "vitest";
import { fitStructures } from "../../../core/hf/fit.ts";
import { fitLabels } from "../../../core/pipeline/pipeline.ts";
import { selectRows } from "../../../core/points.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { assignLabel, lockLabels } from "../../../core/project/label-edits.ts";
import { reviewOrder } from "../../../core/project/review-order.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { mergeStructures, restyleStructure } from "../../../core/project/structure-edits.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { fit } from "../../../host/workers/fit-tasks.ts";
import { readLabelledScenes } from "../../../host/cli/evaluation.ts";
import { generateLines } from "../../../core/synthetic/generate-shapes.ts";
import { generateTracks } from "../../generators/generate-tracks.ts";
import { readRealScene } from "../../bench/accuracy/real-scenes.ts";
import { fitDocument, movedLabels, review } from "../../support/curator.ts";
import { hasPublicData, publicData } from "../../support/public-data.ts";

const shareWith = ({ labels }, rows, label) =>
  rows.filter((row) => labels[row] === label).length / rows.length;
const labelsOf = ({ structures }) => structures.map(({ label }) => label);
const errorOf = ({ labels }, truth) => compareLabels(labels, truth).errorPercent;
const sortedAlong = (axis, { coordinates, dimension }, rows) =>
  rows.toSorted((a, b) => coordinates[dimension * a + axis] - coordinates[dimension * b + axis]);

describe.each(["homography", "fundamental"])("locks under %s", (model) => {
  const scene = { model, sizes: [150, 100, 60], outlierShare: 0.3, seed: 4 };
  const { points, labels: truth } = generateMatches(scene);
  const rowsOf = (label) => rowsLabelled(truth, label);
  const blank = blankDocument(points, model);
  const first = fitDocument(blank);
  const leftToRight = sortedAlong(0, points, rowsOf(1));

  it.each(["hf", "paper"])(
    "keep each structure's label if only corrections are locked: %s",
    (method) => {
      const start = fitDocument(blank, { method, hypotheses: 3000 });
      const [one, two] = [1, 2].map((label) => rowsLabelled(start.labels, label));
      const edited = assignLabel(assignLabel(start, one.subarray(0, 3), 2), two.subarray(0, 3), 1);
      const locks = { labels: edited.labels, locked: edited.locked };
      const result = fitStructures(points, model, start.fitSettings, { locks });
      expect(shareWith(result, one, 1)).toBeGreaterThan(0.9);
      expect(shareWith(result, two, 2)).toBeGreaterThan(0.9);
      expect(shareWith(result, one.subarray(0, 3), 2)).toBe(1);
    },
  );

  it("change no label where they only accept the fit", () => {
    const accepted = lockLabels(first, reviewOrder(first).subarray(0, 40));
    expect(fitDocument(accepted).labels).toEqual(first.labels);
  });

  it("give a whole structure the label of two rows, if the others have none yet", () => {
    const result = fitDocument(assignLabel(blank, rowsOf(3).subarray(0, 2), 7));
    expect(shareWith(result, rowsOf(3), 7)).toBeGreaterThan(0.9);
    expect(labelsOf(result)).toEqual([1, 2, 7]);
    expect(result.doubt[rowsOf(3)[0]]).toBe(0);
  });

  it("do not give a new label the structure that its rows were taken from", () => {
    const result = fitDocument(assignLabel(first, leftToRight.subarray(0, 15), 4));
    expect(shareWith(result, leftToRight.subarray(-75), 1)).toBeGreaterThan(0.9);
  });

  it("grow a structure that the fit lacks from three rows", () => {
    const small = generateMatches({ ...scene, sizes: [150, 100, 20] });
    const two = fitDocument(blankDocument(small.points, model), { detail: -0.8 });
    expect(two.structures).toHaveLength(2);
    const rows = rowsLabelled(small.labels, 3);
    const result = fitDocument(assignLabel(two, rows.subarray(0, 3), 3));
    expect(shareWith(result, rows, 3)).toBeGreaterThan(0.8);
    expect(errorOf(result, small.labels)).toBeLessThan(1.5);
  });

  it("do not bring back a structure that is locked as outliers", () => {
    expect(fitDocument(assignLabel(first, rowsOf(2), 0)).structures).toHaveLength(2);
  });

  it("keep a merge, and give its label to new matches on either part", () => {
    const merged = mergeStructures(first, [1, 2]);
    const isOld = (row) => row % 2;
    const result = fitDocument({
      ...merged,
      labels: merged.labels.map((label, row) => isOld(row) && label),
      locked: merged.locked.map((flag, row) => isOld(row) && flag),
    });
    expect(result.structures).toHaveLength(2);
    expect(shareWith(result, rowsOf(1), 1)).toBeGreaterThan(0.9);
    expect(shareWith(result, rowsOf(2), 1)).toBeGreaterThan(0.9);
  });

  it("keep apart two labels that are locked on one structure", () => {
    const left = lockLabels(first, leftToRight.subarray(0, 30));
    const result = fitDocument(assignLabel(left, leftToRight.subarray(-30), 4));
    expect(result.structures).toHaveLength(4);
    expect(shareWith(result, leftToRight, 1) + shareWith(result, leftToRight, 4)).toBeGreaterThan(
      0.95,
    );
  });

  it("keep a label that no model fits, and are not misled by it", () => {
    const strays = rowsOf(0).subarray(0, 2);
    const result = fitDocument(assignLabel(first, strays, 9));
    expect(shareWith(result, strays, 9)).toBe(1);
    expect(errorOf(result, truth)).toBeLessThan(3);
  });

  it("keep a label whose only lock is on the repeat of a row that is locked to another", () => {
    const [row] = rowsOf(1);
    const repeated = selectRows(points, Int32Array.of(...truth.keys(), row));
    const fitted = fitDocument(blankDocument(repeated, model));
    const parted = assignLabel(fitted, Int32Array.of(truth.length), 2);
    expect(
      shareWith(fitDocument(lockLabels(parted, Int32Array.of(row))), rowsOf(1), 1),
    ).toBeGreaterThan(0.95);
  });

  it("leave a given count its effect, and count a merge once", () => {
    const locked = lockLabels(first, rowsOf(3).subarray(0, 3));
    for (const count of [2, 4]) {
      const result = fitDocument(locked, { count });
      expect(result.structures).toHaveLength(count);
      expect(shareWith(result, rowsOf(3), 3)).toBeGreaterThan(0.4);
    }
    expect(fitDocument(mergeStructures(first, [2, 3]), { count: 3 }).structures).toHaveLength(3);
  });
});

describe.each([
  ["line", (seed) => generateLines({ count: 3, seed })],
  ["motion", (seed) => generateTracks({ sizes: [80, 50], seed })],
])("locks under %s", (model, generate) => {
  it.each([1, 2, 3])(
    "do not move a structure to the new label of three of its rows (%i)",
    (seed) => {
      const first = fitDocument(blankDocument(generate(seed).points, model));
      const edited = assignLabel(first, rowsLabelled(first.labels, 1).subarray(0, 3), 9);
      const result = fitDocument(edited);
      expect(labelsOf(result)).toEqual([...labelsOf(first), 9]);
      for (const label of labelsOf(first)) {
        expect(shareWith(result, rowsLabelled(edited.labels, label), label)).toBeGreaterThan(0.5);
      }
    },
  );
});

describe("locks and other settings", () => {
  const scene = {
    model: "homography",
    sizes: [150, 100, 60, 14, 10],
    outlierShare: 0.3,
    noise: 1.5,
    seed: 4,
  };
  const { points } = generateMatches(scene);
  const blank = blankDocument(points, "homography");
  const first = fitDocument(blank);

  it.each([{ detail: -1 }, { count: 2 }])("%o takes effect as it does without", (changes) => {
    const free = fitDocument(blank, changes);
    expect(errorOf(free, first.labels)).toBeGreaterThan(0);
    const safest = reviewOrder(first)
      .filter((row) => first.labels[row] === 1)
      .subarray(-3);
    expect(errorOf(fitDocument(lockLabels(first, safest), changes), free.labels)).toBe(0);
  });

  const operations = { fit: async (request) => fit(request, () => undefined) };

  it("unlocks the few rows of planes that another model joins", async () => {
    const rows = [1, 2, 3].flatMap((label) => [
      ...rowsLabelled(first.labels, label).subarray(0, 9),
    ]);
    const locked = lockLabels(first, Int32Array.from(rows));
    const { document, unlocked } = await fitLabels(operations, locked, {}, "fundamental");
    expect(labelsOf(document)).toEqual([1]);
    expect(unlocked).toBe(18);
  });

  it("keeps a plane that is locked whole under another model", async () => {
    const rows = rowsLabelled(first.labels, 2);
    const { document, unlocked } = await fitLabels(
      operations,
      lockLabels(first, rows),
      {},
      "fundamental",
    );
    expect(shareWith(document, rows, 2)).toBe(1);
    expect(labelsOf(document)).toEqual([1, 2]);
    expect(unlocked).toBe(0);
  });
});

describe.skipIf(!hasPublicData)("locks on public data", () => {
  it("keep the names of a wall and a tower after the most doubtful labels are accepted", async () => {
    const { points } = await readRealScene(publicData("real", "cameras", "castle-P19-0-1"));
    const first = fitDocument(blankDocument(points, "homography"));
    const named = restyleStructure(restyleStructure(first, 1, { name: "Wall" }), 2, {
      name: "Tower",
    });
    const result = fitDocument(lockLabels(named, reviewOrder(named).subarray(0, 12)));
    expect(result.labels).toEqual(first.labels);
    expect(result.structures.slice(0, 2).map(({ name }) => name)).toEqual(["Wall", "Tower"]);
  });

  it("keep the background's label when a player's legs get another", async () => {
    const { points, labels: truth } = await readRealScene(
      publicData("real", "video", "tennis-10-12"),
    );
    const first = fitDocument(blankDocument(points, "fundamental"));
    const player = sortedAlong(1, points, rowsLabelled(truth, 2));
    const result = fitDocument(assignLabel(first, player.subarray(player.length >> 1), 2));
    expect(shareWith(result, rowsLabelled(truth, 1), 1)).toBeGreaterThan(0.9);
    expect(shareWith(result, player, 2)).toBeGreaterThanOrEqual(0.5);
  });

  it.each(["doubt", "random"])("lower bonhall's error after 50 reviews by %s", async (order) => {
    const path = publicData("adelaide", "homography", "bonhall.mat");
    const [{ points, labels: truth }] = await readLabelledScenes([path], { model: "homography" });
    const first = fitDocument(blankDocument(points, "homography"));
    const reviewed = review(first, truth, 50, order);
    const result = fitDocument(reviewed);
    expect(errorOf(result, truth)).toBeLessThanOrEqual(errorOf(reviewed, truth));
    expect(movedLabels(reviewed, result)).toEqual([]);
    const sizes = labelsOf(result).map((label) => rowsLabelled(result.labels, label).length);
    expect(Math.min(...sizes)).toBeGreaterThan(10);
  });
});
