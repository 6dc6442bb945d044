import { describe, expect, it } from "vitest";
import { auditLabels } from "../../../core/project/audit.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { structuresOf } from "../../../core/formats/labels.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

describe.each(["homography", "fundamental"] as const)("auditing %s labels", (model) => {
  /** The findings once `spoil` has been at a scene whose labels are exact. */
  function audit(spoil: (rows: number[][], labels: number[]) => void, noise = 0.5) {
    const scene = generateMatches({ model, sizes: [100, 80], outlierShare: 0.3, noise, seed: 4 });
    const [rows, spoilt] = [pointsToRows(scene.points), [...scene.labels]];
    spoil(rows, spoilt);
    const labels = new Int32Array(spoilt);
    const structures = structuresOf(labels, [{ label: 2, name: "Roof" }], () => null);
    return auditLabels({ ...blankDocument(pointsFromRows(rows, 4), model), labels, structures });
  }

  it.each([0, 0.5, 2])("doubts no true inlier, and hardly an outlier, with noise %d", (noise) => {
    // One of the 77 random outliers may land on a structure by chance.
    const kinds = audit(() => {}, noise).map(({ kind }) => kind);
    expect([[], ["fitting-outlier"]]).toContainEqual(kinds);
  });

  it("finds a repeat with another label, and no repeat with the same", () => {
    let row = 0;
    const findings = audit((rows, labels) => {
      row = labels.indexOf(2);
      rows.push(rows[row], rows[labels.indexOf(1)]);
      labels.push(0, 1);
    });
    expect(findings).toMatchObject([
      { kind: "conflicting-repeat", rows: [row, 257], label: 0, suggested: 2 },
    ]);
    expect(findings[0].message).toContain("Roof and outlier");
  });

  it("finds inliers far from their model, and says where they belong", () => {
    let [stray, swapped] = [0, 0];
    const findings = audit((_, labels) => {
      [stray, swapped] = [labels.indexOf(0), labels.indexOf(2)];
      labels[stray] = labels[swapped] = 1;
    });
    expect(findings).toHaveLength(2);
    expect(findings).toContainEqual(
      expect.objectContaining({ kind: "far-inlier", rows: [stray], suggested: 0 }),
    );
    expect(findings).toContainEqual(
      expect.objectContaining({ kind: "far-inlier", rows: [swapped], suggested: 2 }),
    );
    expect(findings[0].residual).toBeGreaterThan(findings[1].residual!);
  });

  it("finds an outlier that fits", () => {
    let row = 0;
    const findings = audit((_, labels) => {
      row = labels.indexOf(1);
      labels[row] = 0;
    });
    expect(findings).toMatchObject([
      { kind: "fitting-outlier", rows: [row], label: 0, suggested: 1 },
    ]);
  });

  it("copes with structures too small for a model", () => {
    const findings = audit((rows, labels) => {
      rows.splice(0, Infinity, [1, 2, 3, 4], [1, 2, 3, 4]);
      labels.splice(0, Infinity, 1, 2);
    });
    expect(findings).toMatchObject([
      { kind: "conflicting-repeat", suggested: null, residual: null },
    ]);
  });
});
