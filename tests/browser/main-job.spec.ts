import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { rowsLabelled } from "../../core/project/rows.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { readPair } from "../../core/formats/formats.ts";
import { rowOf } from "../../core/points.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { hasPublicData, publicData } from "../support/public-data.ts";
import { expect, test } from "./support/fixtures.ts";
import { lockedRows, middleRows } from "./support/places.ts";
import { PLANES, project } from "./support/scenes.ts";

const read = async (file) => (await readPair(file, {})).document;

/** Opens two photos, relabels a selection, undoes and redoes it, and checks each export. */
async function curate(app, folder, photos) {
  await folder.write(...photos);
  await app.button("Open…").click();
  await app.pick(folder.name, ...photos.map(({ name }) => name));
  await app.button("Open").click();
  await app.ready();
  const { name, bytes } = await app.download(/\.pairfit/, "Export", [/the history/]);
  expect((await readPair({ name, bytes })).history).toMatchObject({ before: "nothing", past: [] });
  await app.press("Shift+R");
  const fitted = await app.saved();
  app.shown = fitted;
  expect(fitted.structures.length).toBeGreaterThanOrEqual(2);

  const rows = middleRows(fitted, 1, 12);
  await app.lasso(rows);
  await app.press("2");
  const edited = await app.saved();
  expect(lockedRows(edited)).toEqual(expect.arrayContaining(rows));
  const expected = fitted.labels.map((label, row) => (edited.locked[row] ? 2 : label));

  await app.press("Mod+z");
  expect((await read(await app.download(/\.csv/))).labels).toEqual(fitted.labels);
  await app.press("Mod+Shift+z");
  expect((await read(await app.download(/\.csv/))).labels).toEqual(expected);
  expect((await read(await app.download(/\.mat/))).labels).toEqual(expected);
  return fitted;
}

test("two generated photos go in, and corrected labels come out", async ({
  app,
  folder,
  corner,
}) => {
  const { points, labels } = await curate(app, folder, corner.photos);
  const truth = labels.map((_, row) => corner.trueLabel(...rowOf(points, row)));
  expect(compareLabels(labels, truth).errorPercent).toBeLessThan(15);
  await app.masksShown();
});

test("two real photos go in, and corrected labels come out", async ({
  appWithoutMasks: app,
  folder,
}) => {
  test.skip(!hasPublicData, "The public data is absent");
  const photos = ["johnsona1.jpg", "johnsona2.jpg"].map(async (name) => ({
    name,
    bytes: await readFile(publicData("adelaide/homography", name)),
  }));
  await curate(app, folder, await Promise.all(photos));
});

test("a pair is saved as a project, and opens again with every later edit", async ({
  appWithoutMasks: app,
  folder,
  corner,
}) => {
  await app.open(corner.document, corner.files);
  await app.press("Mod+s");
  // While a folder is being listed, Save must not take the last one for it.
  await expect(app.button("Save")).toBeEnabled();
  const listings = [];
  await app.intercept("**/api/browse", (route) => listings.push(route));
  await app.pick();
  await expect(app.button("Save")).toBeDisabled();
  await expect.poll(() => listings.length).toBe(1);
  await app.page.unroute("**/api/browse");
  await app.pick(folder.name);
  await app.dialog.getByLabel("Name", { exact: true }).fill("Straße 角.pairfit");
  await app.button("Save").click();
  await expect(app.button("Saved")).toBeVisible();

  await app.structure("Plane 2").click();
  await app.press("0");
  await app.command("back to the start");
  await app.region("Recent").getByText("Straße 角.pairfit").click();
  await app.ready();
  await expect(app.structure("Plane 1")).toBeVisible();
  await expect(app.structure("Plane 2")).toBeHidden();
  await expect(app.stage.getByRole("img")).toHaveCount(2);
  const stored = await read({
    name: "a.pairfit",
    bytes: await readFile(join(folder.path, "Straße 角.pairfit")),
  });
  expect(lockedRows(stored)).toEqual([...rowsLabelled(corner.document.labels, 2)]);
});

test("photos may be given one at a time, with the model chosen first", async ({
  appWithoutMasks: app,
  corner,
  page,
}) => {
  await page.getByRole("radio", { name: "Moving objects" }).check();
  await app.drop(corner.photos[0]);
  await expect(page.getByRole("heading", { name: "Now drop the second photo" })).toBeVisible();
  await app.button("Second photo").click();
  const { name, bytes } = corner.photos[1];
  await app.dialog
    .locator("[type=file]")
    .setInputFiles({ name, mimeType: "image/png", buffer: Buffer.from(bytes) });
  await expect(app.structure("Background")).toBeVisible();
  await expect(app.button("Undo")).toBeDisabled();
});

test("bad input gets a sentence, and what was open stays open", async ({
  appWithoutMasks: app,
  corner,
}) => {
  const [first, second] = corner.photos;
  const grey = async (name, pixels) => ({
    name,
    bytes: await encodeImage({ width: 200, height: 200, channels: 1, pixels }, "png"),
  });
  const text = (name, content) => ({ name, bytes: Buffer.from(content) });
  const newer = JSON.stringify({ ...JSON.parse(Buffer.from(project(PLANES).bytes)), version: 999 });
  const blank = await grey("blank.png", new Uint8Array(200 * 200).fill(128));
  const speckle = Uint8Array.from(
    { length: 200 * 200 },
    (_, at) => (((at % 200) >> 2) * 7919 * (at >> 9)) % 251,
  );
  await app.open(corner.document, corner.files);
  await app.structure("Plane 2").click();
  await app.press("7");

  for (const [files, sentence] of [
    [[first, text("notes.jpg", "Not a photo")], /notes\.jpg/],
    [[first, { name: "cut.png", bytes: second.bytes.subarray(0, 5000) }], /cut\.png/],
    [[first, { ...first, name: "again.png" }], /same/],
    [[first, blank], /blank\.png/],
    [[first, await grey("unrelated.png", speckle)], /same scene/],
    [[text("few.csv", "x1,y1,x2,y2\n1,2,3,4\n5,9,6,7")], /2 matches.*at least/],
    [[text("cell.csv", "x1,y1,x2,y2\n1,2,3,4\n5,six,7,8")], /line 3/i],
    [[text("future.pairfit", newer)], /newer/],
  ]) {
    await app.drop(...files);
    await expect(app.alert.last()).toContainText(sentence);
    await expect(app.title).toHaveText("corner");
    await expect(app.structure("Plane 7")).toBeVisible();
  }
  await app.press("Mod+z");
  expect((await app.saved()).labels).toEqual(corner.document.labels);
});

test("first labels can be edited while the flow runs, whose result is then no step", async ({
  app,
  page,
}) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await app.intercept("**/api/jobs/findMovers", (route) => held.then(() => route.continue()));
  await app.region("Demos").getByText("Robot sweeper").click();
  await app.structure("Background").click();
  await expect(page.getByText("Tracking what moved…")).toBeVisible();
  await expect(app.structure("Object 2")).toBeHidden();
  await app.region("Details").getByRole("textbox", { name: "Name" }).fill("Yard");
  release();
  await expect(app.structure("Object 2")).toBeVisible();
  expect((await app.saved()).structures.map(({ name }) => name)).toEqual(["Yard", null]);

  await app.button("Undo").click();
  await expect(app.structure("Background")).toBeVisible();
  await expect(app.structure("Object 2")).toBeVisible();
  await expect(app.button("Undo")).toBeDisabled();
});

test("each demo opens with one click and is fitted", async ({ appWithoutMasks: app }) => {
  for (const [demo, structure] of [
    ["Street corner", "Plane 3"],
    ["Kitchen table", "Object 3"],
    ["Passing tram", "Object 2"],
    ["Painted crates", "Plane 7"],
    ["Corner in 3D", "Background"],
    ["Five lines", "Line 3"],
    ["Four circles", "Circle 3"],
  ]) {
    await app.region("Demos").getByText(demo).click();
    await expect(app.structure(structure)).toBeVisible();
    await expect(app.button("Fit again")).toBeEnabled();
    await expect(app.page.getByRole("note", { name: "What to look at" })).toContainText(/\w/);
    const markers = app.stage.first().locator("canvas");
    await expect(markers).toHaveCount(demo === "Painted crates" ? 0 : 1);
    await app.button("Back to the start").click();
  }
});
