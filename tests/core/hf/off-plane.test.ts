import { describe, expect, it } from "vitest";
import { parseProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { fitAsRequested } from "../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { fit } from "../../../core/index.ts";
import { pointsToRows, selectRows } from "../../../core/points.ts";
import { applyFit, locksOf } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { FRESH_HISTORY, record, undo } from "../../../core/project/history.ts";
import { assignLabel, lockLabels, unlockLabels } from "../../../core/project/label-edits.ts";
import { addMatch, deleteMatches, movePoint } from "../../../core/project/match-edits.ts";
import { changeModel } from "../../../core/project/structure-edits.ts";
import { headline } from "../../../host/cli/describe.ts";
import { wallAndTree } from "../../generators/wall-and-tree.ts";

const flagged = ({ offPlane }) => [...(offPlane ?? []).keys()].filter((row) => offPlane[row]);
const fitPlanes = (points, locks?) =>
  fitAsRequested(points, "homography", DEFAULT_FIT_SETTINGS, { locks });

describe("a fit of planes", () => {
  it.each([
    ["all outliers", 1, [0, 1, 2]],
    ["a sample of the outliers", 12, [0]],
  ])("tells a tree from mismatches by a fit of objects to %s", (_, density, seeds) => {
    const truthOfFlagged = seeds.flatMap((seed) => {
      const { points, labels: truth } = wallAndTree(seed, 400 * density, 80 * density);
      const result = fitPlanes(points);
      const left = truth.filter((label, row) => label > 0 && result.labels[row] === 0);
      const rows = flagged(result);
      expect(left.length).toBeGreaterThan(10 * density);
      expect(rows.filter((row) => truth[row] > 0).length).toBeGreaterThan(0.8 * left.length);
      expect(rows.filter((row) => result.labels[row] > 0)).toEqual([]);
      return rows.map((row) => truth[row]);
    });
    expect(truthOfFlagged.filter(Boolean).length).toBeGreaterThan(0.85 * truthOfFlagged.length);
  });

  it.each([0, 1, 2])("flags no mismatch that a wall's free epipole lines up with: %i", (seed) => {
    expect(flagged(fitPlanes(wallAndTree(seed, 300, 0, 0.6).points))).toEqual([]);
  });
});

describe("the flags", () => {
  const { points } = wallAndTree(0, 400, 80);
  const document = applyFit(blankDocument(points, "homography"), fitPlanes(points));
  const [first, ...rest] = flagged(document);
  const one = Int32Array.of(first);

  it("reach the library's result, in any order of the rows, and the summary line", () => {
    const rows = pointsToRows(points);
    const { offPlane } = JSON.parse(JSON.stringify(fit(rows.toReversed())));
    expect(offPlane.toReversed()).toEqual(Array.from(document.offPlane, Boolean));
    expect(fit(rows, { model: "fundamental" })).not.toHaveProperty("offPlane");
    const outliers = document.labels.filter((label) => label === 0).length - rest.length - 1;
    expect(headline(document)).toContain(`, ${rest.length + 1} off-plane, ${outliers} outliers`);
  });

  it.each([
    ["labelled", () => assignLabel(document, one, 1)],
    ["marked as an outlier", () => assignLabel(document, one, 0)],
    ["moved and unlocked", () => unlockLabels(movePoint(document, first, 1, [5, 5]), one)],
  ])("leave a row that is %s, and return with undo", (_, edit) => {
    const edited = record({ document, history: FRESH_HISTORY }, { description: "Edit" }, edit());
    expect(flagged(edited.document)).toEqual(rest);
    expect(undo(edited).document.offPlane).toEqual(document.offPlane);
  });

  it("stay off a locked outlier in the next fit", () => {
    expect(flagged(fitPlanes(points, locksOf(lockLabels(document, one))))).not.toContain(first);
  });

  it("follow their rows, and go with the matches and the model", () => {
    expect(flagged(deleteMatches(document, one))).toEqual(rest.map((row) => row - 1));
    expect(flagged(addMatch(document, [1, 2, 3, 4], 0))).toEqual([first, ...rest]);
    const matches = { points: selectRows(points, rest), scores: new Float64Array(rest.length) };
    const source = { name: "detected", options: {} } as const;
    expect(flagged(applyMatches(document, matches, source))).toEqual([]);
    expect(changeModel(document, "fundamental").offPlane).toBeNull();
  });

  it("are saved, but for a row that a script then labels", () => {
    const stored = JSON.parse(new TextDecoder().decode(serialiseProject(document)));
    const reopened = () =>
      parseProject({ name: "a.pairfit", bytes: Buffer.from(JSON.stringify(stored)) });
    expect(reopened().offPlane).toEqual(document.offPlane);
    stored.labels[first] = 1;
    expect(flagged(reopened())).toEqual(rest);
  });
});
