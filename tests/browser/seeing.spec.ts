import { OFF_PLANE } from "../../core/project/document.ts";
import { defaultColour } from "../../core/project/palette.ts";
import { measureRows } from "../../core/project/residuals.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { pointOf } from "../../core/geometry/views.ts";
import { transfer } from "../../core/geometry/two-view.ts";
import { pointsFromRows } from "../../core/points.ts";
import { generateCircles, generateLines } from "../../core/synthetic/generate-shapes.ts";
import { generateTracks, withGaps } from "../generators/generate-tracks.ts";
import { decodePhoto } from "../../host/images/decode.ts";
import { expect, test } from "./support/fixtures.ts";
import { gap, loneRows, middleOf } from "./support/places.ts";
import { labelled, matches, PLANES, table } from "./support/scenes.ts";

const [ROW] = loneRows(PLANES, 1);

test("the views zoom at the pointer, pan, fit, show 1:1, unlink, stack and flip", async ({
  app,
  page,
}) => {
  await app.open(PLANES);
  const fitted = [await app.sheet(0), await app.sheet(1)];
  const places = [await app.placeOf(ROW, 0), await app.placeOf(ROW, 1)];
  expect(fitted[1].x).toBeGreaterThan(fitted[0].x + fitted[0].width);

  await app.hover(ROW);
  await page.mouse.wheel(0, -240);
  await expect.poll(async () => (await app.sheet(0)).width).toBeGreaterThan(1.5 * fitted[0].width);
  expect(gap(await app.placeOf(ROW, 0), places[0])).toBeLessThan(1);
  expect(gap(await app.placeOf(ROW, 1), places[1])).toBeLessThan(1);

  await app.press("f");
  await app.drag([places[0], { x: places[0].x - 40, y: places[0].y + 30 }], "Space");
  expect((await app.sheet(1)).x).toBeCloseTo(fitted[1].x - 40, 0);
  await app.expectSelected(0);

  await app.press("f", "Shift+L");
  await page.mouse.wheel(12, 7);
  await expect.poll(async () => (await app.sheet(0)).x).toBeCloseTo(fitted[0].x - 12, 0);
  expect(await app.sheet(1)).toEqual(fitted[1]);

  await page.keyboard.down("Control");
  await page.mouse.wheel(0, 20);
  await page.keyboard.up("Control");
  await expect.poll(async () => (await app.sheet(0)).width).toBeLessThan(0.9 * fitted[0].width);

  await app.press("z");
  const toPage = await app.projection(0);
  expect(gap(toPage([0, 0]), toPage([100, 0]))).toBeCloseTo(100, 0);

  await app.press("y");
  const [upper, lower] = [await app.sheet(0), await app.sheet(1)];
  expect(lower.x).toBe(upper.x);
  expect(lower.y).toBeGreaterThan(upper.y + upper.height);

  // One large photo: a flip keeps the zoom and the position, and the pointer is then in the other.
  await app.press("+", "ArrowLeft");
  await page.mouse.move(400, 200);
  await app.press("/");
  const before = await app.sheet(0);
  await page.mouse.wheel(0, -120);
  await expect.poll(async () => (await app.sheet(0)).width).toBeGreaterThan(before.width);
  const large = await app.sheet(0);
  await app.press("/");
  await expect(app.button("Photo 2 of 2: flip")).toBeVisible();
  await expect(app.stage.locator(".pane").first()).toBeHidden();
  expect(await app.sheet(1)).toEqual(large);
  await app.press("f");
  expect((await app.sheet(1)).width).toBeGreaterThan(1.5 * fitted[1].width);
  await app.drag([await app.placeOf(ROW, 1)]);
  await expect(app.region("Inspector")).toContainText(`match ${ROW + 1}`);

  // Left to itself, a tall window stacks the photos.
  await app.press("y");
  expect(await app.sheet(1)).toEqual(fitted[1]);
  await page.setViewportSize({ width: 1024, height: 900 });
  await expect.poll(async () => (await app.sheet(1)).x - (await app.sheet(0)).x).toBe(0);
});

test.describe("on a HiDPI screen", () => {
  test.use({ ownPage: { deviceScaleFactor: 2 } });

  test("markers have a pixel for each of the screen's, and their structure's colour and shape", async ({
    app,
  }) => {
    await app.open(PLANES);
    for (const label of [1, 2, 3]) {
      const place = await app.placeOf(loneRows(PLANES, label)[0]);
      expect(await app.colourAt(place)).toBe(defaultColour(label));
    }
    // A square reaches into its corner, where a triangle does not.
    const inCorner = async (label) => {
      const { x, y } = await app.placeOf(loneRows(PLANES, label)[0]);
      return (await app.colourAt({ x: x + 2.5, y: y - 2.5 })) === defaultColour(label);
    };
    expect([await inCorner(2), await inCorner(3)]).toEqual([true, false]);
    const ratio = await app.stage.locator("canvas").evaluate((it) => it.width / it.clientWidth);
    expect(ratio).toBe(2);
  });
});

test("matches show as points, lines or vectors, each with a switch and an opacity", async ({
  app,
  page,
}) => {
  const points = pointsFromRows([[100, 100, 400, 300]], 4);
  await app.open(labelled({ points, labels: Int32Array.of(1) }, "homography"));
  const halfway = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const onLine = halfway(await app.placeOf(0, 0), await app.placeOf(0, 1));
  const onVector = (await app.projection(0))([175, 150]);
  const drawn = async () => [!!(await app.colourAt(onLine)), !!(await app.colourAt(onVector))];

  expect(await drawn()).toEqual([false, false]);
  await app.button("Layers").click();
  await page.getByRole("switch", { name: "Match lines" }).check();
  expect(await drawn()).toEqual([true, false]);
  await app.press("c");
  expect(await drawn()).toEqual([false, true]);

  const marker = await app.placeOf(0, 1);
  const alphaAt = async (place) => (await app.pixelAt(place))[3];
  const strong = await alphaAt(onVector);
  await page.getByRole("slider", { name: "Opacity of the motion vectors" }).fill("0.35");
  expect((await alphaAt(onVector)) / strong).toBeCloseTo(0.5, 1);
  await page.getByRole("switch", { name: "Markers", exact: true }).uncheck();
  expect(await drawn()).toEqual([false, true]);
  await app.press("c", "Shift+K");
  await page.getByRole("slider", { name: "Opacity of the markers" }).fill("0.4");
  expect(await alphaAt(marker)).toBe(102);
  await app.press("Escape");
  await expect(app.stage).toBeFocused();
});

test("a structure is outlined, hidden or shown alone, and hidden rows cannot be selected", async ({
  app,
}) => {
  const offPlane = new Uint8Array(PLANES.points.count);
  const apart = loneRows(PLANES, 0).slice(0, 3);
  for (const row of apart) offPlane[row] = 1;
  await app.open({ ...PLANES, offPlane });
  const outlines = app.stage.locator("path.outline");
  const place = await app.placeOf(ROW);
  await expect(outlines).toHaveCount(6);

  // Off-plane matches have a marker, a line and an eye of their own, until they are labelled.
  expect(await app.colourAt(await app.placeOf(apart[0]))).toBe(defaultColour(OFF_PLANE));
  await app.button("Show Off-plane alone").click();
  await app.press("Mod+a");
  await app.expectSelected(3);
  await app.press("0");
  await expect(app.structure("Off-plane")).toHaveCount(0);

  await app.button("Hide Plane 1").click();
  await expect(outlines).toHaveCount(4);
  expect(await app.colourAt(place)).toBeNull();

  await app.button("Show Plane 2 alone").click();
  await app.press("Mod+a");
  await app.expectSelected(45);

  await app.press("Shift+S", "o");
  await expect(outlines).toHaveCount(0);
  expect(await app.colourAt(place)).not.toBeNull();

  // When the only structure that is shown goes, the others come back.
  await app.press("Shift+S", "Shift+Delete");
  expect(await app.colourAt(place)).not.toBeNull();
});

test("a plane is warped onto the other photo, and hovering lights a match in both, with loupes and residuals", async ({
  app,
  corner,
  page,
}) => {
  await app.open(corner.document, corner.files);
  const { x, y } = (await app.projection(1))(centreOfPlane(corner.document));
  const brightness = async () => {
    await app.photosShown();
    const bytes = await page.screenshot({ clip: { x: x - 20, y: y - 20, width: 40, height: 40 } });
    const { pixels } = (await decodePhoto({ name: "patch.png", bytes }, { grey: true })).image;
    return pixels.reduce((sum, value) => sum + value, 0) / pixels.length;
  };
  const warp = app.stage.locator(".warp");

  await app.structure("Plane 1").click();
  await app.press("w");
  await expect(warp).toHaveCSS("opacity", "0.5");
  await app.press("w");
  await expect(warp).toHaveCSS("animation-name", /flicker/);
  await page.getByRole("radio", { name: "Difference" }).check();
  const byOwnPlane = await brightness();
  await app.structure("Plane 2").click();
  expect(byOwnPlane).toBeLessThan(0.5 * (await brightness()));
  await app.press("w");
  await expect(warp).toBeHidden();

  await app.press("Escape", "o");
  const plain = await brightness();
  await app.press("Shift+D");
  expect(await brightness()).toBeLessThan(0.9 * plain);

  const { document } = corner;
  const [row] = loneRows(document, 1);
  await app.hover(row);

  const inspector = app.region("Inspector");
  await expect(inspector).toContainText(`match ${row + 1}`);
  await expect(inspector.getByRole("img")).toHaveCount(2);
  await expect(inspector.getByRole("listitem").first()).toHaveText(/Plane 1\s+[\d.]+ px/);
  await expect(inspector.getByRole("listitem")).toHaveCount(
    document.structures.filter(({ fitted }) => fitted).length,
  );
  for (const view of [0, 1]) {
    expect(
      gap(middleOf(await app.shape("highlight", view)), await app.placeOf(row, view)),
    ).toBeLessThan(0.5);
  }
  const predicted = transfer(
    document.structures[0].fitted.parameters,
    ...pointOf(document.points, row, 0),
  );
  expect(
    gap(middleOf(await app.shape("expected", 1)), (await app.projection(1))(predicted)),
  ).toBeLessThan(0.5);
});

function centreOfPlane({ points, labels }) {
  const ends = Array.from(rowsLabelled(labels, 1), (row) => pointOf(points, row, 1));
  return [0, 1].map((axis) => ends.reduce((sum, end) => sum + end[axis], 0) / ends.length);
}

test("a motion shows epipolar lines that meet in its epipole", async ({ app }) => {
  // The camera moves straight ahead, so every point moves away from (320, 240) by its own nearness.
  const rows = Array.from({ length: 40 }, (_, i) => {
    const [x, y, growth] = [((i * 137) % 400) - 200, ((i * 89) % 300) - 150, 1.1 + (i % 7) / 20];
    return [320 + x, 240 + y, 320 + growth * x, 240 + growth * y];
  });
  await app.open(
    labelled(
      { points: pointsFromRows(rows, 4), labels: new Int32Array(40).fill(1) },
      "fundamental",
    ),
  );
  const passesThrough = (kind, index, { x, y }) =>
    app.stage
      .locator(`path.${kind}`)
      .nth(index)
      .evaluate(
        (path, [x, y]) =>
          path.isPointInStroke(new DOMPoint(x, y).matrixTransform(path.getScreenCTM().inverse())),
        [x, y],
      );

  await app.hover(3);
  expect(await passesThrough("expected", 1, await app.placeOf(3, 1))).toBe(true);
  await app.structure("Background").click();
  await app.press("e");
  const epipole = (await app.projection(0))([320, 240]);
  expect(gap(middleOf(await app.shape("epipole")), epipole)).toBeLessThan(1);
  expect(await passesThrough("epipolar", 2, epipole)).toBe(true);
});

test("a motion whose F is not determined is flagged, unless it is not rigid", async ({ app }) => {
  await app.open(matches("fundamental", { sizes: [80], degeneracy: "flat-object" }));
  await app.legend.getByRole("img", { name: "Not determined" }).click();
  await expect(app.region("Details")).toContainText(
    "F is not determined: its matches lie on one plane",
  );
  await expect(app.region("Details")).toContainText(/It moves as a (distant )?plane/);

  await expect(app.structure("Background")).toBeVisible();
  await app.region("Details").getByRole("radio", { name: "Not rigid" }).check();
  await expect(app.legend.first()).toContainText(/Object 1\s+not rigid/);
  await expect(app.legend.getByRole("img", { name: "Not determined" })).toBeHidden();
  expect((await app.saved()).structures).toMatchObject([{ rigid: false, kindLocked: true }]);
});

test("the model is chosen with a reason, until the user picks one", async ({ app, page }) => {
  const objects = matches("fundamental");
  const radio = (name) => page.getByRole("radio", { name });
  await app.open(objects, [table(objects, "bare.csv", false)]);
  await expect(radio("Auto")).toBeChecked();
  await expect(app.region("Model")).toContainText("Chose moving objects");

  await radio("Planes").check();
  await expect(app.structure("Plane 1")).toBeVisible();
  await expect(app.region("Model")).not.toContainText("Chose");
  await radio("Auto").check();
  await expect(app.structure("Object 1")).toBeVisible();
  expect(await app.saved()).toMatchObject({ autoModel: { reason: expect.any(String) } });

  await app.open(PLANES, [table(PLANES)]);
  await expect(app.region("Model")).toContainText("Chose planes");
  await radio("Moving objects").check();
  await expect(app.structure("Object 1")).toBeVisible();
  await radio("Auto").check();
  await expect(app.structure("Plane 1")).toBeVisible();
  expect((await app.saved()).labels).toEqual(PLANES.labels);
});

test("a structure shows its size, scale and matrix, and its histogram and the table select", async ({
  app,
  page,
}) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open(PLANES);
  await app.structure("Plane 2").click();
  const { parameters, scale } = PLANES.structures[1].fitted;
  await expect(app.region("Details")).toContainText(
    `45 matches · noise scale ${Number(scale.toPrecision(2))} px`,
  );

  await expect(app.region("Homography")).toContainText("H =");

  for (const [notation, start] of [
    ["NumPy", "H = np.array([["],
    ["MATLAB", "H = ["],
    ["JSON", "[["],
  ]) {
    await app.button(notation).click();
    await expect(app.news).toContainText(notation);
    const text = await page.evaluate(() => navigator.clipboard.readText());
    expect(text.startsWith(start)).toBe(true);
    expect(
      text
        .match(/-?\d[\d.e-]*/g)
        .slice(0, 9)
        .map(Number),
    ).toEqual(parameters);
  }

  // The histogram spans eight scales, so its first quarter ends at two.
  const { scales } = measureRows(PLANES);
  const beyond = (limit) =>
    rowsLabelled(PLANES.labels, 2).filter((row) => scales[row] >= limit).length;
  const histogram = page.getByRole("slider", { name: "Residual histogram" });
  const { x, y, width } = await histogram.boundingBox();
  await app.drag([
    { x: x + width / 4 + 2, y: y + 9 },
    { x: x + width + 5, y: y + 9 },
  ]);
  await app.expectSelected(beyond(2));
  await app.press("ArrowLeft", "ArrowLeft");
  await app.expectSelected(beyond(1.5));

  // A section stays folded for the next structure, and Escape closes them all.
  await app.button("Residuals").click();
  await app.structure("Plane 1").click();
  await expect(histogram).toBeHidden();
  await expect(app.button("Residuals")).toHaveAttribute("aria-expanded", "false");
  await app.press("Escape");
  await expect(app.region("Details")).toBeHidden();
  await app.expectSelected(0);

  // The table sorts, and is linked to the photos both ways.
  await app.press("t");
  const grid = page.getByRole("grid");
  const { pixels } = measureRows(PLANES);
  const farthest = pixels.indexOf(Math.max(...pixels));

  await grid.getByRole("button", { name: "Residual" }).dblclick();
  await grid.getByRole("row").nth(1).click();
  await expect(app.region("Inspector")).toContainText(`match ${farthest + 1}`);
  await app.press("Shift+ArrowDown", "Shift+ArrowDown");
  await app.expectSelected(3);

  await app.click(ROW);
  const selected = grid.getByRole("row", { selected: true });
  await expect(selected.getByRole("gridcell").first()).toHaveText(String(ROW + 1));
  await expect(selected).toBeInViewport();
});

test("point sets show their lines or circles, and tracks their first and last frames", async ({
  app,
  page,
}) => {
  const lines = labelled(generateLines({ count: 3, outliers: 50 }), "line");
  await app.open(lines, [table(lines, "lines.csv")]);
  await expect(app.stage.locator("path.line")).toHaveCount(3);
  await expect(app.stage.locator(".pane")).toHaveCount(1);

  const circles = labelled(generateCircles({ count: 2, outliers: 50 }), "circle");
  await app.open(circles);
  await expect(app.stage.locator("path.circle")).toHaveCount(2);
  const centre = (await app.projection(0))(circles.structures[0].fitted.parameters);
  expect(gap(middleOf(await app.shape("circle")), centre)).toBeLessThan(1);

  const tracks = labelled(generateTracks({ sizes: [30, 20], frames: 12 }), "motion");
  await app.open(tracks);
  await expect(page.getByText("Frame 12")).toBeVisible();
  expect(await app.colourAt(await app.placeOf(loneRows(tracks, 2)[0], 1))).not.toBeNull();

  const middle = Array.from({ length: 12 }, (_, frame) => frame > 2 && frame < 9);
  const gaps = labelled({ ...tracks, points: withGaps(tracks.points, () => middle) }, "motion");
  await app.open(gaps);
  await expect(page.getByText("Where each track is last seen")).toBeVisible();
  expect(await app.colourAt(await app.placeOf(loneRows(gaps, 2)[0], 1))).not.toBeNull();
});
