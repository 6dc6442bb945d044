import { mkdir, readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { parseProject } from "../../core/formats/project/project-file.ts";
import { pointSet, rowOf } from "../../core/points.ts";
import { runCli } from "../support/run-cli.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES, project, table } from "./support/scenes.ts";

const stored = async (...path) => parseProject({ name: "", bytes: await readFile(join(...path)) });
const pairsOf = ({ page }) => page.getByRole("navigation", { name: "Pairs" }).getByRole("listitem");

async function openFolder(app, names, fileInIt) {
  await app.press("Mod+Shift+o");
  await app.pick(...names);
  await expect(app.dialog.getByText(fileInIt, { exact: true })).toBeVisible();
  await app.button("Choose").click();
}

test("a long folder draws only the pairs in sight, and follows changes on the disk", async ({
  app,
  page,
  folder,
}) => {
  const done = project({ ...PLANES, status: "reviewed" });
  await folder.write(
    ...Array.from({ length: 150 }, (_, at) => ({ ...done, name: `p${at}.pairfit` })),
  );
  await folder.write(project(PLANES, "p120.pairfit"));
  await openFolder(app, [folder.name], "p0.pairfit");
  await expect(app.title).toHaveText("p120");
  await expect(pairsOf(app).getByText("p120")).toBeInViewport();
  expect(await pairsOf(app).count()).toBeLessThan(30);

  await app.press("Shift+O");
  const cards = app.dialog.getByRole("listitem");
  await expect(cards.first()).toHaveText(/p120 new.*3 structures/);
  expect(await cards.count()).toBeLessThan(30);
  await expect(async () => {
    await app.dialog.getByRole("list").evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await expect(cards.last()).toHaveText(/p149 reviewed/, { timeout: 500 });
  }).toPass();
  await app.press("Escape");

  await rm(join(folder.path, "p119.pairfit"));
  await folder.write(project(PLANES, "p118.pairfit"));
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(page.getByText("147 of 149 reviewed")).toBeVisible();
  await folder.write({ ...done, name: "p120.pairfit" });
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(page.getByText("148 of 149 reviewed")).toBeVisible();
  await expect(app.news).toContainText("p120 was changed by another");
});

test("the last review is not announced while a pair is unreadable, or new on the disk", async ({
  app,
  folder,
}) => {
  await folder.write(table(PLANES, "a.csv"));
  await openFolder(app, [folder.name], "a.csv");
  await app.ready();
  await folder.write({ name: "b.csv", bytes: "?" });
  await app.press("Shift+Enter");
  await expect(app.alert).toContainText("b.csv");
  await app.press("Shift+Enter");
  await expect(app.news).toHaveText(/b is the only pair that is not reviewed/);
});

test("a pair whose matching was cancelled cannot be marked as reviewed", async ({
  appWithoutMasks: app,
  page,
  folder,
  corner,
}) => {
  await folder.write(...corner.photos);
  await app.intercept("**/api/jobs/match", () => {});
  const matching = page.waitForRequest("**/api/jobs/match");
  await openFolder(app, [folder.name], corner.photos[0].name);
  await matching;
  await app.button("Cancel").click();
  await app.idle();
  await app.press("Shift+R", "Shift+Enter");
  await expect(app.news).toContainText("no labels to review");
  await expect(pairsOf(app)).toHaveText([/new/]);
  expect(await readdir(folder.path)).toHaveLength(2);
});

test("the overview shows why a batch failed on a pair", async ({ app, folder }) => {
  await folder.write(table(PLANES, "hall.csv"), { name: "yard.csv", bytes: "?" });
  await runCli(["batch", ".", "-o", "fitted"], folder.path);
  await openFolder(app, [folder.name, "fitted"], "hall.pairfit");
  await app.ready();
  await app.press("Shift+O");
  await expect(app.dialog.getByRole("listitem")).toHaveText([/yard failed.*yard\.csv/, /hall/]);
  await app.press("Escape", "Shift+Enter");
  await expect(app.news).toContainText("The batch failed on 1 pair");
});

test("normalised matches are not saved by viewing, and read options put them right", async ({
  appWithoutMasks: app,
  folder,
  corner,
}) => {
  const { points, labels, photos } = corner.document;
  const sides = [photos[0].width, photos[0].height];
  const normalised = pointSet(
    points.coordinates.slice(0, 400).map((value, at) => value / sides[at % 2]),
    4,
  );
  for (const name of ["a", "b"]) {
    await folder.write(
      table({ points: normalised, labels }, `${name}.csv`, false),
      ...corner.photos.map((photo, view) => ({ ...photo, name: `${name}${view + 1}.png` })),
    );
  }
  await openFolder(app, [folder.name], "a.csv");
  await expect(pairsOf(app).first()).toContainText("fitted");
  await app.ready();
  expect(await readdir(folder.path)).not.toContain("a.pairfit");

  await app.button("Read options…").click();
  await app.dialog.getByRole("button", { name: "Open" }).click();
  const firstRow = (name) =>
    expect.poll(() =>
      stored(folder.path, name).then(
        (it) => [...rowOf(it.points, 0)],
        () => null,
      ),
    );
  const inPixels = [...rowOf(points, 0)].map((value) => expect.closeTo(value, 6));
  await firstRow("a.pairfit").toEqual(inPixels);
  await app.ready();
  await app.press("d");
  await firstRow("b.pairfit").toEqual(inPixels);
});

test("after Save as, the folder's entry and its export have the current labels", async ({
  app,
  folder,
}) => {
  await folder.write(table(PLANES, "a.csv"), table(PLANES, "b.csv"));
  await mkdir(`${folder.path}-spare`);
  await openFolder(app, [folder.name], "a.csv");
  await app.ready();
  await app.command("save as");
  await app.pick(`${folder.name}-spare`);
  await expect(app.dialog.getByText("Nothing here")).toBeVisible();
  await app.button("Save").click();
  await expect(app.news).toContainText("Saved a.pairfit");
  await app.structure("Plane 3").click();
  await app.press("0", "d");
  await expect(app.title).toHaveText("b");
  await app.press("a");
  await expect(app.title).toHaveText("a");
  await expect(app.legend).toHaveCount(3);
  const { bytes } = await app.download(/\.csv/, "Export all pairs…");
  const labels = Buffer.from(unzipSync(bytes)["a.csv"]).toString().trim().split("\n").slice(1);
  expect(new Set(labels.map((line) => line.split(",")[4]))).toEqual(new Set(["0", "1", "2"]));
});

test("Export all waits for a pair whose project was moved away to be saved again", async ({
  app,
  folder,
}) => {
  await folder.write(project(PLANES, "a.pairfit"), project(PLANES, "b.pairfit"));
  await openFolder(app, [folder.name], "a.pairfit");
  await app.ready();
  await rename(join(folder.path, "a.pairfit"), join(folder.path, "a.old"));
  await app.press("Mod+s");
  await expect(app.button("Create it again")).toBeVisible();
  await app.button("Export all pairs…").click();
  await app.button("Download").click();
  await expect(app.page.getByText("a is not saved")).toBeVisible();

  await app.button("Create it again").click();
  const { bytes } = await app.download(/\.csv/, "Export all pairs…");
  expect(Object.keys(unzipSync(bytes))).toEqual(["a.csv", "b.csv"]);
});

test("swapped photos are put right by the matches, also when relinked, and none is taken twice", async ({
  appWithoutMasks: app,
  corner,
  folder,
}) => {
  await app.open(corner.document, [table(corner.document)]);
  await app.drop({ ...corner.photos[1], name: "a.png" }, { ...corner.photos[0], name: "b.png" });
  await app.button("Attach").click();
  await expect(app.stage.getByRole("img")).toHaveCount(2);
  const names = async () => (await app.saved()).photos.map((photo) => photo?.name);
  expect(await names()).toEqual(["b.png", "a.png"]);

  await app.press("Mod+z");
  await expect(app.stage.getByRole("img")).toHaveCount(0);
  for (let times = 0; times < 2; times++) {
    await app.idle();
    await app.drop(corner.photos[1]);
    await app.button("Attach").click();
    await expect(app.stage.getByRole("img")).toHaveCount(1);
  }
  await expect(app.alert).toContainText("corner2.png would be both photos");

  await folder.write({ ...corner.photos[1], name: "renamed.png" });
  await app.open(corner.document);
  await app.button("Relink…").first().click();
  await app.pick(folder.name, "renamed.png");
  await app.button("Choose").click();
  await expect(app.stage.getByRole("img")).toHaveCount(1);
  expect(await names()).toEqual(["corner1.png", "renamed.png"]);
});
