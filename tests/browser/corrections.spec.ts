/** A user who knows the true planes mends a fit that has one too few. */
import { readFile } from "node:fs/promises";
import { labelSizes } from "../../core/document/rows.ts";
import { compareLabels } from "../../core/evaluation/compare-labels.ts";
import { readPair } from "../../core/formats/formats.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { expect, test } from "./support/fixtures.ts";
import { middleRows } from "./support/places.ts";

/** A lasso is one action, and the key after it another. */
const MOST_ACTIONS = 10;

/** The share of a plane that is lassoed. The lasso holds whatever else lies there too. */
const LASSOED_SHARE = 0.4;

for (const [scene, allowedPercent] of [
  ["elderhallb", 3],
  ["bonhall", 5],
] as const) {
  test(`${scene} is corrected to within ${allowedPercent}%`, async ({ app, page }) => {
    test.skip(!hasPublicData, "The public data is absent");
    const file = {
      name: `${scene}.mat`,
      bytes: await readFile(publicData("adelaide/homography", `${scene}.mat`)),
    };
    const { document: truth, photoSources } = await readPair(file, {});
    await app.open({ ...truth, photos: photoSources.map(({ image }) => image) }, [file]);

    await app.press("Mod+,");
    await page.getByLabel("Number of structures").fill(String(truth.structures.length - 1));
    await app.press("Enter");
    await expect(app.news).toContainText(`Found ${truth.structures.length - 1} structures`);

    const sizes = labelSizes(truth.labels);
    const errors = [];
    for (let actions = 0; ; actions += 2) {
      const { labels, structures } = await app.saved();
      const { errorPercent, differing } = compareLabels(labels, truth.labels);
      errors.push(errorPercent);
      if (errorPercent <= allowedPercent && structures.length >= truth.structures.length) break;
      expect(actions, `Errors so far: ${errors.join(", ")}`).toBeLessThan(MOST_ACTIONS);

      const wrong = labelSizes(differing.map((row) => truth.labels[row]).filter(Boolean));
      const [[worst]] = [...wrong].sort((a, b) => b[1] - a[1]);
      await app.lasso(middleRows(truth, worst, Math.ceil(LASSOED_SHARE * sizes.get(worst))));
      await app.press("g");
      await app.expectSelected(0);
    }
    const description = errors.map((error) => `${error.toFixed(1)}%`).join(" → ");
    test.info().annotations.push({ type: "Error after each lasso and grow", description });
  });
}
