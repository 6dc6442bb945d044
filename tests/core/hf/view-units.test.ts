import { describe, expect, it } from "vitest";
import { auditLabels } from "../../../core/project/audit.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { labelForNewRow, predictPartner } from "../../../core/project/predict.ts";
import { refit } from "../../../core/project/refit.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { median } from "../../../core/order-statistics.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import { fit } from "../../../core/index.ts";
import { pointsFromRows, pointsToRows, selectRows } from "../../../core/points.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

const UNITS = {
  "a thumbnail": ([x, y, u, v]) => [x, y, u / 10, v / 10],
  metres: ([x, y, u, v]) => [x, y, 500_000 + u / 20, 5_500_000 + v / 20],
  degrees: ([x, y, u, v]) => [x, y, 8.5 + u * 1e-5, 47.3 + v * 1e-5],
  "a first view in hundredths": ([x, y, u, v]) => [100 * x, 100 * y, u, v],
};

describe.each(["homography", "fundamental"] as const)("%s", (model) => {
  const scene = generateMatches({ model, sizes: [90, 60], noise: 0.3, outlierShare: 0.15 });
  const inPixels = pointsToRows(scene.points);
  const expected = fit(inPixels, { model });
  // One outlier is labelled as an inlier, and one inlier as an outlier.
  const labels = scene.labels.with(scene.labels.indexOf(0), 1).with(scene.labels.indexOf(2), 0);
  const documentOf = (rows) =>
    refit({ ...blankDocument(pointsFromRows(rows, 4), model), labels }, labels);
  const verdicts = (models) =>
    models.map(({ degeneracy, simplestMotion }) => [degeneracy, simplestMotion?.kind]);

  describe.each(Object.entries(UNITS))("against %s", (_, convert) => {
    const rows = inPixels.map(convert);
    const document = documentOf(rows);

    /** The model fits its rows in their own units, about as closely as its scale says. */
    function expectFitting({ parameters, scale }, members: Int32Array) {
      const residuals = residualsTo(model, parameters, selectRows(document.points, members));
      expect(median(residuals) / scale).toBeGreaterThan(0.4);
      expect(median(residuals) / scale).toBeLessThan(2);
    }

    it("gives the same labels, flags and kinds", () => {
      const result = fit(rows, { model });
      expect(result.structures).not.toEqual([]);
      expect(result.labels).toEqual(expected.labels);
      expect(verdicts(result.structures)).toEqual(verdicts(expected.structures));
      for (const structure of result.structures) {
        expectFitting(structure, rowsLabelled(Int32Array.from(result.labels), structure.label));
      }
    });

    it("re-fits, audits and grows alike", () => {
      const outcome = (one) => ({
        models: verdicts(one.structures.map(({ fitted }) => fitted)),
        findings: auditLabels(one).map(({ kind, rows, suggested }) => [kind, rows, suggested]),
        grown: growStructure({ ...one, selection: rowsLabelled(labels, 2).slice(0, 15) }),
      });
      const found = outcome(document);
      expect(found).toEqual(outcome(documentOf(inPixels)));
      expect(found.findings.length).toBeGreaterThan(0);
      for (const { label, fitted } of document.structures) {
        expectFitting(fitted!, rowsLabelled(labels, label));
      }
    });

    it("predicts and labels a match that is added by hand", () => {
      const [x, y, u, v] = inPixels[labels.lastIndexOf(2)];
      const inUnits = convert([x + 5, y + 5, u, v]);
      const [pixel, guess] = [documentOf(inPixels), document].map(
        (one, i) => predictPartner(one, 0, i ? inUnits : [x + 5, y + 5], (l) => l === 2)!.point,
      );
      const [, , nearU, nearV] = convert([x, y, ...pixel]);
      const unit = convert([0, 0, 1, 0])[2] - convert([0, 0, 0, 0])[2];
      expect(Math.hypot(guess[0] - nearU, guess[1] - nearV) / unit).toBeLessThan(0.1);
      expect(labelForNewRow(document, convert([x, y, u, v]))).toBe(2);
      expect(labelForNewRow(document, convert([x, y, u + 70, v + 90]))).not.toBe(2);
    });
  });

  it("gives the same labels against a map, whose y axis points up", () => {
    const rows = inPixels.map(([x, y, u, v]) => UNITS.metres([x, y, u, -v]));
    expect(fit(rows, { model }).labels).toEqual(expected.labels);
  });
});
