import { addMatch, deleteMatches } from "../../core/project/match-edits.ts";
import { defaultColour } from "../../core/project/palette.ts";
import { measureRows } from "../../core/project/residuals.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { pointOf } from "../../core/geometry/views.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { rowOf } from "../../core/points.ts";
import { expect, test } from "./support/fixtures.ts";
import { gap, lockedRows, loneRows, middleOf, middleRows } from "./support/places.ts";
import { matches, PLANES, project, relabelled } from "./support/scenes.ts";

const [A, B] = loneRows(PLANES, 1);
const rowsOf = (label, document = PLANES) => [...rowsLabelled(document.labels, label)];
const labelsOf = ({ structures }) => structures.map(({ label }) => label);

const mislabelled = async (app, truth) =>
  compareLabels((await app.saved()).labels, truth.labels).differing.length;

const magnifierOf = (app) => app.page.getByRole("img", { name: "Magnifier" });

/** The magnifier's middle shows this place of the first photo, enlarged. */
async function expectMagnified(app, place) {
  const sheet = await app.sheet(0);
  const lens = await magnifierOf(app).boundingBox();
  const enlarged = await magnifierOf(app).locator("img").boundingBox();
  const scale = enlarged.width / sheet.width;
  const [x, y] = [scale * (place.x - sheet.x), scale * (place.y - sheet.y)];
  expect(scale).toBeGreaterThan(3);
  expect(gap(middleOf(lens), { x: enlarged.x + x, y: enlarged.y + y })).toBeLessThan(1);
}

/** The rows whose markers in the first view pass the test. */
async function rowsAt(app, holds) {
  const toPage = await app.projection(0);
  return [...PLANES.labels.keys()].filter((row) => holds(toPage(pointOf(PLANES.points, row, 0))));
}

test("clicks, boxes, lassos and the brush select, add and subtract, and digits assign", async ({
  app,
}) => {
  await app.open(PLANES);
  await app.click(A);
  await app.click(B, "Shift");
  await app.expectSelected(2);
  await app.click(A, "Alt");
  await app.press("0");
  let saved = await app.saved();
  expect([lockedRows(saved), saved.labels[B]]).toEqual([[B], 0]);
  expect(saved.structures[0].fitted).not.toEqual(PLANES.structures[0].fitted);
  await app.press("Mod+z", "Escape");

  const corner = (dx, dy) => ({ x: 170 + dx, y: 250 + dy });
  const within =
    (side) =>
    ({ x, y }) =>
      x >= 170 && x < 170 + side && y >= 250 && y < 250 + side;
  await app.drag([corner(0, 0), corner(240, 240)]);
  await app.drag([corner(120, 120), corner(0, 0)], "Alt");
  await app.press("3");
  saved = await app.saved();
  expect(lockedRows(saved)).toEqual(await rowsAt(app, (at) => within(240)(at) && !within(120)(at)));
  expect(lockedRows(saved).length).toBeGreaterThan(10);
  expect(new Set(lockedRows(saved).map((row) => saved.labels[row]))).toEqual(new Set([3]));
  await app.press("Mod+z", "Escape");

  await app.lasso(rowsOf(2));
  await app.lasso(rowsOf(3), "Shift");
  await app.press("k");
  const lassoed = lockedRows(await app.saved()).filter((row) => PLANES.labels[row] > 0);
  expect(lassoed).toEqual(
    rowsOf(2)
      .concat(rowsOf(3))
      .sort((a, b) => a - b),
  );

  // The brush paints along its stroke, and brackets size it.
  await app.press("Mod+z", "Escape");
  const [from, to] = [
    { x: 130, y: 430 },
    { x: 490, y: 430 },
  ];
  await app.press("b", "]", "]", "[");
  await app.drag([from, to]);
  expect((await app.shape("brush")).width).toBeCloseTo(60, 0);
  await app.drag([to], "Alt");
  await app.press("k");
  const nearest = ({ x }) => ({ x: Math.min(to.x, Math.max(from.x, x)), y: from.y });
  const painted = await rowsAt(app, (at) => gap(at, nearest(at)) <= 30 && gap(at, to) > 30);
  expect(painted.length).toBeGreaterThan(10);
  expect(lockedRows(await app.saved())).toEqual(painted);
});

test("structures are merged, split, made, renamed, recoloured and deleted, and all of it undone", async ({
  app,
  page,
}) => {
  await app.open(PLANES);
  await app.structure("Plane 1").click();
  await app.structure("Plane 2").click({ modifiers: ["Shift"] });
  await app.press("m");
  await expect(app.alert).toContainText(/fits Plane \d much worse/);
  await app.button("Undo the merge").click();
  await expect(app.alert).toBeHidden();
  await app.press("m");
  expect(rowsOf(1, await app.saved())).toHaveLength(105);

  await app.press("s");
  await expect(app.news).toContainText("Split off Plane 2");
  await expect(app.alert).toBeHidden();
  expect(await mislabelled(app, PLANES)).toBeLessThan(3);

  await app.lasso(middleRows(PLANES, 1, 10));
  await app.press("n", "F2");
  await expect(page.getByLabel("Name")).toBeFocused();
  await page.keyboard.type("<b>Roof 1");
  await app.press("Enter");
  await expect(app.structure("<b>Roof 1")).toBeVisible();
  await page.getByLabel("Colour").fill("#123456");
  expect((await app.saved()).structures[3]).toMatchObject({
    label: 4,
    name: "<b>Roof 1",
    colour: "#123456",
  });

  await app.structure("Plane 3").click();
  await app.press("Shift+Delete");
  const edited = await app.saved();
  expect([labelsOf(edited), edited.points.count]).toEqual([[1, 2, 4], PLANES.points.count]);

  await app.press(...Array(6).fill("Mod+z"));
  // The ids of the two structures that were made are never given out again.
  expect(await app.saved()).toEqual({ ...PLANES, nextStructureId: PLANES.nextStructureId + 2 });
  await expect(app.button("Undo")).toBeDisabled();
  await app.press(...Array(6).fill("Mod+y"));
  expect(await app.saved()).toEqual(edited);

  await app.structure("Plane 1").click();
  await app.button("Dissolve").click();
  const [row] = rowsLabelled(edited.labels, 1);
  expect((await app.saved()).locked[row]).toBe(0);
  await app.button("Lock them").click();
  expect((await app.saved()).locked[row]).toBe(1);
});

test("a point is dragged or nudged, each as one step, and matches are deleted", async ({
  app,
  page,
}) => {
  await app.open(PLANES);
  const start = await app.placeOf(A);
  const by = (x, y) => ({ x: start.x + x, y: start.y + y });
  const place = async () => (await app.projection(0))(pointOf((await app.saved()).points, A, 0));

  await app.click(A);
  await app.drag([start, by(10, 0), by(20, 5), by(30, 20)]);
  expect(gap(await place(), by(30, 20))).toBeLessThan(0.1);
  await app.press("Mod+z", "ArrowRight", "ArrowRight", "Shift+ArrowUp");
  expect(gap(await place(), by(2, -10))).toBeLessThan(0.1);
  await app.press("Mod+z");
  await expect(app.button("Undo")).toBeDisabled();

  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x + 50, start.y);
  await app.press("Escape");
  await page.mouse.up();
  await expect(app.button("Undo")).toBeDisabled();

  await app.click(B, "Shift");
  await app.press("Delete");
  expect(await app.saved()).toEqual(deleteMatches(PLANES, Int32Array.of(A, B).sort()));
  await expect(app.news).toContainText("Deleted 2 matches");
  await app.press("Mod+z");
  await expect(app.news).toBeHidden();

  // No arrow key in the table or a list moves a point.
  await app.press("t");
  const arrows = ["ArrowLeft", "ArrowDown", "Shift+ArrowRight", "ArrowUp"];
  await page.getByRole("row").nth(2).click();
  await app.hover(A);
  await app.press(...arrows);
  await app.button("Residual").click();
  await expect(page.getByRole("grid")).toBeFocused();
  await app.press(...arrows, "j", ...arrows);
  await app.expectSelected(1);
  await expect(app.button("Undo")).toBeDisabled();
});

test("a click takes identical rows together, and the table can part them", async ({
  app,
  page,
}) => {
  const both = [A, PLANES.points.count];
  const repeated = addMatch(PLANES, [...rowOf(PLANES.points, A)], 1);
  await app.open(repeated);
  await app.click(A);
  await expect(app.region("Inspector")).toContainText(`match ${A + 1} ×2`);
  await app.press("2");
  const { labels } = await app.saved();
  expect(both.map((row) => labels[row])).toEqual([2, 2]);

  await app.click(A);
  await app.press("t");
  await page
    .getByRole("row", { selected: true })
    .first()
    .click({ modifiers: ["ControlOrMeta"] });
  await app.press("Delete");
  expect((await app.saved()).points).toEqual(PLANES.points);
});

test("a match is added with two clicks: the second is predicted, and snapped", async ({
  appWithoutMasks: app,
  corner,
}) => {
  const [row] = middleRows(corner.document, 1, 1);
  const without = deleteMatches(corner.document, Int32Array.of(row));
  await app.open(corner.document, [project(without), ...corner.photos]);
  const ends = [await app.placeOf(row, 0), await app.placeOf(row, 1)];
  const expectAdded = async (count) => {
    await app.expectSelected(1);
    const { points, labels, locked } = await app.saved();
    const [x1, y1, x2, y2] = rowOf(points, count - 1);
    const [trueX1, trueY1, trueX2, trueY2] = rowOf(corner.document.points, row);
    expect([points.count, labels.at(-1), locked.at(-1)]).toEqual([count, 1, 1]);
    expect(Math.hypot(x1 - trueX1, y1 - trueY1, x2 - trueX2, y2 - trueY2)).toBeLessThan(0.8);
  };

  await app.press("p");
  await app.drag([ends[0]]);
  await expectMagnified(app, ends[0]);
  expect(gap(middleOf(await app.shape("proposed")), ends[1])).toBeLessThan(2);
  await app.drag([{ x: ends[1].x + 3, y: ends[1].y - 2 }]);
  await expectAdded(without.points.count + 1);

  await app.drag([ends[1]]);
  await app.press("Enter");
  await expectAdded(without.points.count + 2);

  // In a drag it follows the point, and not the pointer, which took hold a little beside it.
  await app.press("v", "Mod+z");
  const { points } = await app.saved();
  const { x, y } = (await app.projection(0))(pointOf(points, points.count - 1, 0));
  await app.drag([{ x, y }]);
  await expect(magnifierOf(app)).toBeHidden();
  await app.page.mouse.move(x + 2, y);
  await app.page.mouse.down();
  await app.page.mouse.move(x + 32, y + 20);
  await expectMagnified(app, { x: x + 30, y: y + 20 });
  await app.page.mouse.up();
  await expect(magnifierOf(app)).toBeHidden();

  // A click beside the photo adds no match.
  const sheet = await app.sheet(0);
  await app.press("p");
  await app.drag([{ x: sheet.x + 300, y: sheet.y - 20 }]);
  await expect(app.stage).toHaveCSS("cursor", "not-allowed");
  await expect(app.stage.locator("path.pending")).toHaveCount(0);
});

test("a lasso with wrong matches in it grows into a plane that was missed", async ({ app }) => {
  await app.open(relabelled(PLANES, (label) => (label === 2 ? 0 : label)));
  await app.lasso(middleRows(PLANES, 2, 14));
  for (const stray of loneRows(PLANES, 0).slice(0, 3)) await app.click(stray, "Shift");
  await app.press("g");
  await expect(app.news).toContainText("Grew Plane 2");
  expect(await mislabelled(app, PLANES)).toBeLessThan(3);
});

test("a missed object is grown, and a match is added on its epipolar line", async ({ app }) => {
  const objects = matches("fundamental");
  await app.open(relabelled(objects, (label) => (label === 2 ? 0 : label)));
  await app.lasso(middleRows(objects, 2, 25));
  await app.button("Grow").click();
  await expect(app.news).toContainText("Grew Object 2");
  expect(await mislabelled(app, objects)).toBeLessThan(5);

  const { x, y } = await app.placeOf(middleRows(objects, 2, 1)[0]);
  await app.press("p");
  await app.drag([{ x: x + 2, y: y + 1 }]);
  await app.press("Enter");
  await app.expectSelected(1);
  const saved = await app.saved();
  expect(saved.labels.at(-1)).toBe(2);
  expect(measureRows(saved).scales.at(-1)).toBeLessThan(1);
});

test("locked labels are shown, and outlast a fit, another model and other settings", async ({
  app,
  page,
}) => {
  await app.open(PLANES);
  await app.click(A);
  await app.press("0");
  await app.click(B);
  await app.press("k");
  await expect(app.region("Inspector")).toContainText("locked");
  await app.press("Escape");
  expect(await app.colourAt(await app.placeOf(B))).toMatch(/^#[0-4].[0-4].[0-4].$/);
  const edited = await app.saved();
  const expectKept = async (settings) => {
    await expect(app.news).toContainText("keeping 2 locked labels");
    const saved = await app.saved();
    expect(saved).toMatchObject({ labelSource: "fit", locked: edited.locked, ...settings });
    expect([saved.labels[A], saved.labels[B]]).toEqual([0, 1]);
    await app.button("Dismiss").click();
  };

  await app.press("r");
  await expectKept({ model: "homography" });
  await page.getByRole("radio", { name: "Moving objects" }).check();
  await expectKept({ model: "fundamental" });
  await app.press("Mod+z", "Mod+,");
  await page.getByLabel("Number of structures").fill("2");
  await page.getByLabel("Seed").fill("5");
  await app.press("Enter");
  await expectKept({
    model: "homography",
    fitSettings: { count: 2, seed: 5 },
    structures: [{}, {}],
  });
  await app.press("Mod+z", "Mod+z");
  // An id is not given out again, even after an undo.
  expect(await app.saved()).toEqual({ ...edited, nextStructureId: edited.nextStructureId + 1 });
});

test("the slider fits as it moves, its drag is one step, and a fit can be cancelled", async ({
  app,
  page,
}) => {
  await app.open(PLANES);
  const { x, y } = middleOf(
    await page.getByRole("slider", { name: "Fewer or more" }).boundingBox(),
  );
  const detail = async () => (await app.saved()).fitSettings.detail;
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 200, y, { steps: 5 });
  await expect.poll(detail).toBe(1);
  await page.mouse.move(x - 200, y, { steps: 5 });
  await expect.poll(detail).toBe(-1);
  await page.mouse.up();
  await expect(app.news).toContainText(`Found ${(await app.saved()).structures.length} structure`);

  // During a fit, Undo takes back that fit and no more.
  await app.intercept("**/api/jobs/fit", () => {});
  await app.press("r", "Mod+z");
  expect(await detail()).toBe(-1);
  await app.press("Mod+z");
  expect(await app.saved()).toEqual(PLANES);

  // A running job shows its stage, and Escape cancels it.
  await app.press("r");
  await expect(page.getByRole("progressbar", { name: "Fit" })).toBeVisible();
  const cancel = page.waitForRequest("**/api/cancel");
  await app.press("Escape");
  await cancel;
  await expect(page.getByRole("progressbar")).toBeHidden();
  await expect(app.button("Undo")).toBeDisabled();
});

test("more matches are found for a plane, and matching again keeps the locked ones", async ({
  appWithoutMasks: app,
  corner,
  page,
}) => {
  const halved = deleteMatches(
    corner.document,
    rowsLabelled(corner.document.labels, 1).filter((_, i) => i % 2),
  );
  // As if the matcher had missed them: matches that the user deleted are never found again.
  const thinned = { ...halved, deletedMatches: [] };
  await app.open(thinned, [project(thinned), ...corner.photos]);
  await app.structure("Plane 1").click();
  await app.button("Find more").click();
  await expect(app.news).toContainText(/Found \d+ new matches/);
  const { points, labels } = await app.saved();
  const added = [...labels.keys()].slice(thinned.points.count);
  const right = added.filter(
    (row) => labels[row] === 1 && corner.trueLabel(...rowOf(points, row)) === 1,
  );
  expect(right.length).toBeGreaterThan(Math.max(50, 0.9 * added.length));

  const [row] = loneRows(thinned, 2);
  await app.press("Mod+z");
  await app.button("Find more matches for all structures").click();
  await expect(app.news).toContainText(/Found \d+ new matches for [3-9] structures/);
  await app.press("Mod+z");
  expect((await app.saved()).points.count).toBe(thinned.points.count);
  await app.click(row);
  await app.press("0", "Mod+,");
  await page.getByRole("radio", { name: "Matching" }).check();
  await page.getByLabel("Ratio test").fill("0.6");
  await page.getByLabel("Simulated tilts").selectOption("Never");
  await app.button("Match and fit").click();
  await expect(app.news).toContainText("keeping 1 locked label");
  const matched = await app.saved();
  expect([rowOf(matched.points, 0), matched.labels[0]]).toEqual([rowOf(thinned.points, row), 0]);
  expect(Math.max(...matched.scores.slice(1))).toBeLessThan(0.6);
  expect(matched.matchSettings.tilts).toBe("off");
});

test("thousands of markers are thinned, and an edit draws them as a whole drawing would", async ({
  app,
}) => {
  await app.open(matches("homography", { sizes: [3000, 2000], outlierShare: 0.5 }));
  const coverage = async () => {
    await app.nextFrame();
    return app.stage.locator("canvas").evaluate((it: HTMLCanvasElement) => {
      const { data } = it.getContext("2d")!.getImageData(0, 0, it.width, it.height);
      return new Uint32Array(data.buffer).filter((pixel) => pixel >>> 24 > 127).length;
    });
  };
  const thinned = await coverage();
  const pixels = async () => {
    await app.nextFrame();
    const canvas = app.stage.locator("canvas").first();
    return canvas.evaluate((it: HTMLCanvasElement) => it.toDataURL());
  };
  const before = await pixels();
  const { x, y } = await app.placeOf(rowsOf(1, app.shown)[0]);
  for (const [key, by] of [
    ["0", 20],
    ["3", -30],
  ] as const) {
    await app.drag([-by, by].map((step) => ({ x: x + step, y: y + step })));
    await app.press(key);
  }
  const patched = await pixels();
  expect(patched === before).toBe(false);
  await app.press("+");
  expect((await pixels()) === patched).toBe(false);
  await app.press("f");
  expect((await pixels()) === patched).toBe(true);

  // However dense its neighbours, a match with another label has its marker.
  await app.drag([await app.placeOf(rowsOf(2, app.shown).at(-1))]);
  await app.press("7", "Escape");
  await app.command("unlock all");
  const lone = (await app.saved()).labels.indexOf(7);
  await app.button("Hide Outliers").click();
  // So small a marker has no opaque pixel, and a little of its neighbours shows through.
  const seen = await app.pixelAt(await app.placeOf(lone));
  const own = Buffer.from(defaultColour(7).slice(1), "hex");
  expect(Math.hypot(...[...own].map((level, channel) => level - seen[channel]))).toBeLessThan(15);
  await app.button("Show Outliers").click();
  await app.command("thin out");
  expect(await coverage()).toBeGreaterThan(1.5 * thinned);
});
