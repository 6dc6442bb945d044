import axe from "axe-core";
import { readFile } from "node:fs/promises";
import { defaultColour } from "../../core/project/palette.ts";
import { explainFit } from "../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { pointsFromRows } from "../../core/points.ts";
import { isOwnOutput } from "../../host/storage/own-output.ts";
import { expect, test } from "./support/fixtures.ts";
import { labelled, PLANES, project, relabelled } from "./support/scenes.ts";

const METHODS = { paper: "As published", hf: "Pairfit's default" };
const FEW_HYPOTHESES = { ...DEFAULT_FIT_SETTINGS, hypotheses: 1500 };

async function explain(app, document, name?: string) {
  const quick = { ...document, fitSettings: FEW_HYPOTHESES };
  await app.open(quick, [project(quick, name)]);
  await app.press("x");
  await expect(app.region("Problem")).toContainText("and no labels");
  await app.press("1");
  await expect(app.dialog.locator("figure")).toHaveCount(2);
}

async function exported(app, type: string) {
  const arrival = app.page.waitForEvent("download");
  await app.button(`Export this stage as ${type}`).click();
  const download = await arrival;
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

function barColours(column) {
  return column
    .locator("figure rect[fill]")
    .evaluateAll((bars) => bars.map((bar) => bar.getAttribute("fill")));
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
  await expect(app.dialog.getByText(/k = \d+ is chosen/)).toHaveCount(2);
  await app.press("6");
  await app.region(METHODS.hf).getByRole("slider").press("Home");
  await expect(app.region(METHODS.hf).locator(".readout")).toContainText(
    "the representatives give",
  );

  await app.press("2");
  await expect(app.region(METHODS.paper).getByText(/^Threshold \d/)).toBeVisible();
  await expect(app.region(METHODS.hf).getByText(/^Threshold \d/)).toBeHidden();
  await expect(app.region(METHODS.paper).locator(".formula sub").first()).toHaveText("i");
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

  await column.locator(".plot").hover({ position: { x: 5, y: 50 } });
  await expect(column.locator(".readout")).toHaveText(/Hyperedge 1, in part 1: \d+ matches/);
  await expect.poll(litPlanes).toHaveLength(1);
  const [first] = await litPlanes();
  await page.mouse.move(0, 0);
  await expect.poll(litPlanes).toEqual([1, 2, 3]);

  await column.getByRole("slider").press("End");
  await expect(column.getByRole("slider")).toHaveAttribute("aria-valuetext", /in part (?!1:)/);
  await expect.poll(litPlanes).not.toContain(first);

  // A chart that has the focus is removed without an uncaught error, which the fixture would report.
  await column.locator(".plot").click();
  await app.press("Escape");
  await expect(app.dialog).toBeHidden();
});

test("colours and exports structures as the editor has them", async ({ app, page }) => {
  // The largest plane is the editor's last, whereas a fit makes it the first.
  const reversed = relabelled(PLANES, (label) => label && 4 - label);
  const name = '<b>"Wall" & co</b>';
  const structures = reversed.structures.with(2, {
    ...reversed.structures[2],
    name,
    colour: "#12ab34",
  });
  await explain(app, { ...reversed, structures }, "R&D.pairfit");
  await app.press("8");
  for (const column of Object.values(METHODS).map((method) => app.region(method))) {
    expect((await barColours(column)).slice(0, 3)).toEqual([
      defaultColour(1),
      defaultColour(2),
      "#12ab34",
    ]);
    await column.getByRole("slider").fill("2");
    await expect(column.locator(".readout")).toContainText(`${name}: 60 matches`);
    await expect.poll(() => shows(column, "#12ab34")).toBe(true);
  }

  const [svg, png] = [await exported(app, "SVG"), await exported(app, "PNG")];
  expect([svg.name, png.name]).toEqual(["R&D-Labels.svg", "R&D-Labels.png"]);
  await expect(app.dialog.getByRole("status")).toHaveText("Exported R&D-Labels.png.");
  expect([svg, png].map(({ bytes }) => isOwnOutput(bytes))).toEqual([true, true]);
  expect(png.bytes.readUInt32BE(16)).toBe(3200);
  const texts = await page.evaluate((text) => {
    const figure = new DOMParser().parseFromString(text, "image/svg+xml");
    return [...figure.querySelectorAll("text, title")].map(({ textContent }) => textContent);
  }, svg.bytes.toString());
  expect(texts).toEqual(
    expect.arrayContaining(["Labels: R&D", name, "60", ...Object.values(METHODS)]),
  );
});

test("runs RANSAC at any threshold, and draws a demo anew without touching it", async ({
  app,
  page,
}) => {
  const ransac = app.region("RANSAC");
  const slider = (name) => app.dialog.getByRole("slider", { name, exact: true });
  await app.region("Demos").getByText("Five lines").click();
  await expect(app.legend).toHaveCount(6);
  await app.idle();
  const legend = await app.legend.allTextContents();
  const saves = [];
  page.on("request", (request) => /\/api\/(save|edit)$/.test(request.url()) && saves.push(request));

  await app.press("x", "PageDown");
  await expect(ransac.locator(".caption")).toContainText(/Of the 5 lines, RANSAC splits \d/);
  await slider("Threshold").press("End");
  await expect(ransac.locator(".caption")).toContainText(/RANSAC merges \d/);
  await slider("Threshold").fill("13");
  await expect(ransac.locator(".caption")).toContainText("RANSAC finds the 5 lines.");
  await expect(ransac.locator("path.line")).toHaveCount(5);

  await app.press("8");
  const column = app.region(METHODS.hf);
  const firstLine = () => column.locator(`path.line[stroke="${defaultColour(1)}"]`).boundingBox();
  const before = await firstLine();
  await slider("Outliers").fill("0");
  await expect(column.locator(".summary")).toContainText(/^5 structures and \d outliers?;/);
  await expect(column.locator("path.line")).toHaveCount(5);
  expect(Math.abs((await firstLine()).y - before.y)).toBeLessThan(10);

  await app.press("Escape");
  await expect(app.dialog).toBeHidden();
  expect(await app.legend.allTextContents()).toEqual(legend);
  expect(saves).toEqual([]);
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
  await app.press(..."r2345678");
  await expect(app.dialog.getByText("0 structures and 2 outliers")).toHaveCount(2);
});

test("has no serious fault of accessibility, and fits the window, in either theme", async ({
  app,
  page,
}) => {
  await page.evaluate(axe.source);
  await explain(app, PLANES);
  for (const [colorScheme, stage] of [
    ["light", "r"],
    ["light", "2"],
    ["dark", "4"],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await app.press(stage);
    const { violations } = await page.evaluate(() =>
      window.axe.run('[aria-label="How it was found"]'),
    );
    expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
    const captions = app.dialog.locator(".caption");
    await expect(captions.first()).toBeVisible();
    for (const caption of await captions.all()) {
      await expect(caption).toBeInViewport({ ratio: 1 });
    }
  }
});
