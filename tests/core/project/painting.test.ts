import { expect, test } from "vitest";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { assignLabel } from "../../../core/project/label-edits.ts";
import { deleteMatches } from "../../../core/project/match-edits.ts";
import { ignoreInBoth, paintIgnored, thinned } from "../../../core/project/paint-edits.ts";
import { areaPath } from "../../../core/project/paint-paths.ts";
import { cellsOf } from "../../../core/geometry/painting.ts";
import { setPhoto } from "../../../core/project/photo-edits.ts";
import { refit } from "../../../core/project/refit.ts";
import { hasMarks } from "../../../core/project/history.ts";
import {
  deleteStructure,
  mergeStructures,
  splitStructure,
} from "../../../core/project/structure-edits.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../core/points.ts";

/** Ten matches in a row, 20 px apart: five of structure 1, then five of structure 2. */
const rows = Array.from({ length: 10 }, (_, i) => [20 * i, 0, 20 * i + 5, 0]);
const labels = Int32Array.from(rows, (_, i) => (i < 5 ? 1 : 2));
const photo = (sha256, width = 200) => ({
  name: "p.png",
  path: null,
  sha256,
  width,
  height: width / 2,
});
const bare = refit(
  {
    ...blankDocument(pointsFromRows(rows, 4), "homography"),
    labels,
    photos: [photo("a"), photo("b", 400)],
  },
  labels,
);
const dot = (label, x, view = 0) => ({ view, label, radius: 5, path: [x, 10] });
const painted = { ...bare, maskStrokes: [dot(1, 0), dot(1, 85), dot(2, 150, 1), dot(0, 50)] };
const strokeLabels = ({ maskStrokes }) => maskStrokes.map(({ label }) => label);

const fitOf = (...labels) => ({
  model: "homography",
  labels: Int32Array.from(labels),
  doubt: new Float64Array(labels.length),
  structures: [1, 2].map((label) => ({ label, parameters: [1, 0, 5, 0, 1, 0, 0, 0, 1], scale: 1 })),
  settings: DEFAULT_FIT_SETTINGS,
});

test("a stroke is stored thinned and rounded, with its corner", () => {
  const path = Array.from({ length: 101 }, (_, i) => [
    Math.min(i, 50) + 0.123,
    Math.max(i - 50, 0),
  ]);
  const stroke = { view: 0, label: 1, radius: 4.567, path: path.flat() };
  expect(thinned(stroke)).toEqual({ ...stroke, radius: 4.6, path: [0.1, 0, 50.1, 0, 50.1, 50] });
  expect(thinned(dot(1, 7))).toEqual(dot(1, 7));
});

test("strokes follow a merge and a split, and end with their structure", () => {
  const second = Int32Array.of(5, 6, 7, 8, 9);
  expect(strokeLabels(mergeStructures(painted, [1, 2]))).toEqual([1, 1, 1, 0]);
  expect(strokeLabels(assignLabel(painted, second, 7))).toEqual([1, 1, 7, 0]);
  expect(strokeLabels(splitStructure(painted, 1, fitOf(1, 1, 1, 2, 2)))).toEqual([1, 3, 2, 0]);
  expect(strokeLabels(deleteStructure(painted, 1))).toEqual([2, 0]);
  expect(deleteMatches(painted, second).structures[1]).toMatchObject({ label: 2, fitted: null });
  expect(assignLabel(painted, Int32Array.of(4), 2).maskStrokes).toBe(painted.maskStrokes);
});

test.each([
  ["renumbers", [2, 2, 2, 2, 2, 1, 1, 1, 1, 1], [2, 2, 1, 0]],
  ["moves the border past a stroke", [1, 1, 1, 1, 2, 2, 2, 2, 2, 2], [1, 1, 2, 0]],
  ["joins two", [0, 0, 1, 1, 1, 1, 1, 1, 1, 1], [1, 0]],
  ["splits one", [2, 2, 2, 3, 3, 1, 1, 1, 1, 1], [2, 2, 1, 0]],
  ["loses a structure", [0, 0, 0, 0, 1, 1, 1, 1, 1, 1], [1, 0]],
])("strokes follow a fit that %s", (_, labels, expected) => {
  expect(strokeLabels(applyFit(painted, fitOf(...labels)))).toEqual(expected);
});

test("strokes find their structures among other matches, under another model", () => {
  const points = pointsFromRows(
    [9, 1].map((row) => rows[row].map((value) => value + 2)),
    4,
  );
  const matched = applyMatches(
    painted,
    { points, scores: new Float64Array(2) },
    { name: "detected", options: { matchSettings: DEFAULT_MATCH_SETTINGS } },
  );
  const fitted = applyFit(matched, { ...fitOf(1, 2), model: "fundamental" });
  expect(strokeLabels(fitted)).toEqual([2, 2, 1, 0]);
});

test("a region is painted, erased, and shared between photos of different sizes", () => {
  const at = (document, view, x) => cellsOf(document.ignored[view], photo(""))[10 * 200 + x];
  const once = paintIgnored(bare, { ...dot(1, 0), path: [20, 10, 80, 10] });
  const erased = paintIgnored(once, dot(0, 50));
  expect([10, 30, 50, 70].map((x) => at(erased, 0, x))).toEqual([0, 1, 0, 1]);
  expect(paintIgnored(erased, dot(0, 150))).toBe(erased);
  expect(paintIgnored(erased, { ...dot(0, 50), radius: 99 }).ignored).toEqual([null, null]);

  const both = ignoreInBoth(paintIgnored(erased, { ...dot(1, 0, 1), path: [300, 20] }));
  expect(both.ignored[0]).toBe(both.ignored[1]);
  expect([30, 50, 150].map((x) => at(both, 1, x))).toEqual([1, 0, 1]);
  expect(areaPath({ width: 3, height: 2, runs: [2, 3, 1] })).toBe("M2 0h1v1h-1zM0 1h2v1h-2z");
});

test("paint is a person's work, and goes with a photo that is replaced but not with one relinked", () => {
  const ignoring = ignoreInBoth(paintIgnored(bare, dot(1, 50)));
  expect([bare, painted, ignoring].map(hasMarks)).toEqual([false, true, true]);
  const all = { ...painted, ignored: ignoring.ignored };
  expect(setPhoto(all, 0, photo("a"))).toEqual(all);
  expect(setPhoto(all, 0, photo("c"))).toMatchObject({
    maskStrokes: [dot(2, 150, 1)],
    ignored: [null, all.ignored[1]],
  });
});
