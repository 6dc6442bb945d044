import axe from "axe-core";
import { defaultColour } from "../../core/project/palette.ts";
import { explainFit } from "../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { pointsFromRows } from "../../core/points.ts";
import { generateLines } from "../../scripts/demos/points/generate-shapes.ts";
import { expect, test } from "./support/fixtures.ts";
import { labelled, PLANES } from "./support/scenes.ts";

const METHODS = { paper: "As published", hf: "Pairfit's default" };
const FEW_HYPOTHESES = { ...DEFAULT_FIT_SETTINGS, hypotheses: 1500 };

async function explain(app, document) {
  await app.open({ ...document, fitSettings: FEW_HYPOTHESES });
  await app.press("x");
  await expect(app.dialog.locator("figure")).toHaveCount(2);
}

/** Whether any of the first view's markers has this colour. */
function shows(column, colour: string) {
  return column
    .locator(".view canvas")
    .first()
    .evaluate((canvas: HTMLCanvasElement, colour) => {
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new DataView(data.buffer);
      const wanted = parseInt(`${colour.slice(1)}ff`, 16);
      return data.some((_, at) => at % 4 === 0 && pixels.getUint32(at) === wanted);
    }, colour);
}

test("steps through the real intermediate results of both methods", async ({ app }) => {
  await explain(app, PLANES);
  for (const [method, name] of Object.entries(METHODS)) {
    const { trace, result } = explainFit(PLANES.points, "homography", {
      ...FEW_HYPOTHESES,
      method,
    });
    const drawn = trace.hypotheses.length.toLocaleString("en");
    const summaries = [
      `${drawn} hypotheses from samples of 4 matches`,
      `${trace.hyperedges.length} of ${drawn} kept`,
      `and ${trace.hyperedges.length} hyperedges`,
      `${trace.partition.partCount} parts`,
      `${trace.representatives.length} representatives`,
      method === "paper" ? "no moves" : `${trace.steps.length - 1} move`,
      method === "paper" ? "no fusion" : `${trace.searches.length} searches`,
      `${result.structures.length} structures and ${result.labels.filter((label) => label === 0).length} outliers`,
    ];
    await app.press("1");
    for (const summary of summaries) {
      await expect(app.region(name).locator(".summary")).toContainText(summary);
      await app.press("PageDown");
    }
  }

  await app.press("4");
  await expect(app.dialog.getByText("The last k under the limit is chosen")).toHaveCount(2);
  await app.press("6");
  await app.region(METHODS.hf).getByRole("slider").press("Home");
  await expect(app.region(METHODS.hf).locator(".readout")).toContainText(
    "the representatives give",
  );

  await app.press("2");
  await expect(app.region(METHODS.paper).getByText(/^Threshold \d/)).toBeVisible();
  await expect(app.region(METHODS.hf).getByText(/^Threshold \d/)).toBeHidden();
  await expect(app.region(METHODS.paper).locator(".caption sub").first()).toHaveText("i");
  await app.dialog.getByRole("radio", { name: METHODS.paper }).check();
  await expect(app.region(METHODS.hf)).toBeHidden();

  await app.press("Escape");
  await expect(app.dialog).toBeHidden();
  await expect(app.button(/^Undo/)).toBeDisabled();
});

test("lights a hyperedge's matches, by pointer and by keys", async ({ app, page }) => {
  const column = app.region(METHODS.hf);
  const litPlanes = async () => {
    const lit = await Promise.all([1, 2, 3].map((label) => shows(column, defaultColour(label))));
    return [1, 2, 3].filter((_, index) => lit[index]);
  };
  await explain(app, PLANES);
  await app.press("3");
  await expect.poll(litPlanes).toEqual([1, 2, 3]);

  await column.locator("figure canvas").hover({ position: { x: 5, y: 50 } });
  await expect(column.locator(".readout")).toHaveText(/Hyperedge 1, in part 1: \d+ matches/);
  await expect.poll(litPlanes).toHaveLength(1);
  const [first] = await litPlanes();
  await page.mouse.move(0, 0);
  await expect.poll(litPlanes).toEqual([1, 2, 3]);

  await column.getByRole("slider").press("End");
  await expect(column.getByRole("slider")).toHaveAttribute("aria-valuetext", /in part (?!1:)/);
  await expect.poll(litPlanes).not.toContain(first);
});

test("draws the lines of a point set", async ({ app }) => {
  await explain(app, labelled(generateLines({ count: 3, outliers: 50, noise: 0.5 }), "line"));
  await app.press("8");
  await expect(app.region(METHODS.hf).locator("path.line")).toHaveCount(3);
});

test("has every stage for data too small to fit", async ({ app }) => {
  const points = pointsFromRows(
    [
      [0, 0, 1, 1],
      [5, 9, 6, 9],
    ],
    4,
  );
  await explain(app, labelled({ points, labels: new Int32Array(2) }, "homography"));
  await app.press(..."2345678");
  await expect(app.dialog.getByText("0 structures and 2 outliers")).toHaveCount(2);
});

test("has no serious fault of accessibility, and fits the window, in either theme", async ({
  app,
  page,
}) => {
  await page.evaluate(axe.source);
  await explain(app, PLANES);
  for (const [colorScheme, stage] of [
    ["light", "2"],
    ["dark", "4"],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await app.press(stage);
    const { violations } = await page.evaluate(() => window.axe.run("dialog"));
    expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
    const captions = app.dialog.locator(".caption");
    await expect(captions.first()).toBeVisible();
    for (const caption of await captions.all()) {
      await expect(caption).toBeInViewport({ ratio: 1 });
    }
  }
});
