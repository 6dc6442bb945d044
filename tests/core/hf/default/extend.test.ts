import { expect, it } from "vitest";
import { MODELS } from "../../../../core/geometry/models.ts";
import { canonicalise } from "../../../../core/hf/canonical-points.ts";
import { Labelling } from "../../../../core/hf/default/energy/labelling.ts";
import { objectiveOf } from "../../../../core/hf/default/energy/energy.ts";
import { COLD_START, fitStructure } from "../../../../core/hf/default/energy/structure.ts";
import { createProblem } from "../../../../core/hf/default/problem.ts";
import { extendToAll } from "../../../../core/hf/default/search/extend.ts";
import { TUNINGS } from "../../../../core/hf/default/tuning.ts";
import { firstRows } from "../../../../core/points.ts";
import { generateMatches } from "../../../generators/generate-matches.ts";

it("carries an object over to all rows, however small a share of them the sample is", () => {
  const scene = generateMatches({ model: "fundamental", sizes: [6000], outlierShare: 0 });
  const { points } = canonicalise(scene.points, 0);
  const [small, whole] = [firstRows(points, 30), points].map((rows) =>
    createProblem(rows, MODELS.fundamental, TUNINGS.fundamental, 0),
  );
  const objective = objectiveOf(small, 0, { noise: 2e-3, floors: [1e-3, 0.25] });
  const sample = Labelling.allOutliers(small);
  const rows = sample.rowsOf(0);
  sample.add(fitStructure(small, objective, rows, COLD_START)!, rows);
  expect(extendToAll(sample, whole, objective).sizes[1]).toBeGreaterThan(5900);
});
