/** A user who knows the true planes mends a fit that has one too few. */
import { readFile } from "node:fs/promises";
import { labelSizes } from "../../core/project/rows.ts";
import { pointOf } from "../../core/geometry/views.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { readPair } from "../../core/formats/formats.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { expect, test } from "./support/fixtures.ts";
import { middleRows } from "./support/places.ts";

/** A lasso is one action, and the key after it another. */
const MAX_ACTIONS = 10;

/** The share of a plane that is lassoed. The lasso holds whatever else lies there too. */
const LASSOED_SHARE = 0.4;

/** In pixels of the photo: the round lassos that the user may draw. */
const PATCH_RADII = [8, 15, 25, 40];

async function growPlane(app, truth, label: number) {
  const count = Math.ceil(LASSOED_SHARE * labelSizes(truth.labels).get(label));
  await app.lasso(middleRows(truth, label, count));
  await app.press("g");
}

/** Lassos the round patch that it helps most to give one label, and presses that label's digit. */
async function assignPatch(app, truth, { differing, pairing }) {
  const places = Array.from(truth.labels, (_, row) => pointOf(truth.points, row, 0));
  const patches = [...differing].flatMap((row) =>
    PATCH_RADII.map((radius) => {
      const [[x, y], label] = [places[row], truth.labels[row]];
      const held = [...places.keys()].filter(
        (other) => Math.hypot(places[other][0] - x, places[other][1] - y) < radius,
      );
      const rightAfter = held.filter((other) => truth.labels[other] === label).length;
      const rightBefore = held.filter((other) => !differing.includes(other)).length;
      return { x, y, radius, label, gain: rightAfter - rightBefore };
    }),
  );
  const { x, y, radius, label } = patches.reduce((a, b) => (b.gain > a.gain ? b : a));
  const toPage = await app.projection(0);
  const angles = Array.from({ length: 13 }, (_, i) => (i * Math.PI) / 6);
  await app.press("l");
  await app.drag(
    angles.map((it) => toPage([x + radius * Math.cos(it), y + radius * Math.sin(it)])),
  );
  await app.press(String([...pairing].find(([, paired]) => paired === label)[0]));
}

for (const [scene, allowedPercent] of [
  ["elderhallb", 3],
  ["bonhall", 5],
] as const) {
  test(`${scene} is corrected to within ${allowedPercent}%`, async ({
    appWithoutMasks: app,
    page,
  }) => {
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

    const compare = async () => compareLabels((await app.saved()).labels, truth.labels);
    const errors = [(await compare()).errorPercent];
    for (let actions = 0; actions < MAX_ACTIONS && errors.at(-1) > 0; actions += 2) {
      const comparison = await compare();
      const missed = truth.structures.find(
        ({ label }) => ![...comparison.pairing.values()].includes(label),
      );
      if (missed) await growPlane(app, truth, missed.label);
      else await assignPatch(app, truth, comparison);
      await app.expectSelected(0);
      errors.push((await compare()).errorPercent);
    }
    const description = errors.map((error) => `${error.toFixed(1)}%`).join(" → ");
    test.info().annotations.push({ type: "Error after each lasso and key", description });
    expect(errors.at(-1), description).toBeLessThanOrEqual(Math.min(allowedPercent, errors[0] - 1));
  });
}
