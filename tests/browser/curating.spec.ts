import { unzipSync } from "fflate";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { addMatch } from "../../core/project/match-edits.ts";
import { parseProject } from "../../core/formats/project/project-file.ts";
import { shiftPoints } from "../../core/formats/origin.ts";
import { rowOf } from "../../core/points.ts";
import { runCli } from "../support/run-cli.ts";
import { expect, test } from "./support/fixtures.ts";
import { gap, lockedRows, loneRows, middleRows } from "./support/places.ts";
import { PLANES, relabelled, table } from "./support/scenes.ts";

test("the review queue zooms to each doubtful match, and one key accepts or relabels it", async ({
  app,
  page,
}) => {
  const [first, second, third] = loneRows(PLANES, 1);
  const doubt = PLANES.doubt.with(first, 0.9).with(second, 0.7).with(third, 0.5);
  await app.open({ ...PLANES, doubt, labelSource: "fit" });
  const fitted = await app.sheet(0);
  const queue = page.getByRole("group", { name: "Review queue" });

  await page.getByRole("tab", { name: "Review" }).click();
  await expect(app.region("Review")).toContainText("3 labels with 20% doubt or more");
  await app.press("q");
  await expect(app.region("Inspector")).toContainText(`90% doubt match ${first + 1}`);
  expect((await app.sheet(0)).width).toBeGreaterThan(3 * fitted.width);
  const middle = { x: fitted.x + fitted.width / 2, y: fitted.y + fitted.height / 2 };
  expect(gap(await app.placeOf(first), middle)).toBeLessThan(1);

  await app.press("Enter", "0", "ArrowRight");
  await expect(queue).toContainText(`4 of ${PLANES.points.count}`);
  const { labels, locked } = await app.saved();
  expect([first, second, third].map((row) => [labels[row], locked[row]])).toEqual([
    [1, 1],
    [0, 1],
    [1, 0],
  ]);

  await app.press("Mod+z");
  await expect(queue).toContainText("2 of");
  await app.press("Escape");
  await expect(queue).toBeHidden();
  expect(await app.sheet(0)).toEqual(fitted);
});

test("the audit lists wrong labels, and changes one only when asked", async ({ app }) => {
  const [[far], [fitting], [repeated]] = [
    loneRows(PLANES, 0),
    middleRows(PLANES, 2, 1),
    loneRows(PLANES, 3),
  ];
  const flawed = relabelled(PLANES, (label, row) => ({ [far]: 1, [fitting]: 0 })[row] ?? label);
  const document = addMatch(flawed, [...rowOf(PLANES.points, repeated)], 0);
  await app.open(document, [table(document)]);

  await app.press("Shift+A");
  const findings = (name) => app.region("Audit").getByRole("list", { name }).getByRole("listitem");
  for (const name of ["Repeats", "Inliers far", "Outliers that fit"])
    await expect(findings(name)).toHaveCount(1);
  await findings("Inliers far").getByRole("button").first().click();
  await expect(app.region("Inspector")).toContainText(`match ${far + 1}`);
  await expect(app.button("Undo")).toBeDisabled();

  await findings("Outliers that fit").getByRole("button", { name: "Assign to Plane 2" }).click();
  const saved = await app.saved();
  expect([lockedRows(saved), saved.labels[fitting]]).toEqual([[fitting], 2]);
});

test("labels are compared with those that the file held, or with another file's", async ({
  app,
  page,
  folder,
}) => {
  const wrong = loneRows(PLANES, 1).slice(0, 4);
  const flawed = relabelled(PLANES, (label, row) => (wrong.includes(row) ? 2 : label));
  await app.open(flawed);
  await folder.write(table({ ...PLANES, points: shiftPoints(PLANES.points, 1) }, "truth.csv"));
  await app.command("compare with a file");
  await app.pick(folder.name, "truth.csv");
  await app.button("Open").click();

  const compare = app.region("Compare");
  await expect(compare).toContainText(`2.52% 4 of ${PLANES.points.count} labels differ`);
  const { x, y } = await app.placeOf(wrong[0]);
  expect(await app.colourAt({ x: x + 6, y })).not.toBeNull();
  await app.press("Shift+C");
  expect(await app.colourAt({ x: x + 6, y })).toBeNull();
  await compare.getByRole("button", { name: "Select" }).click();
  await app.expectSelected(4);
  await expect(compare).toContainText("Cohen's kappa 0.965");
  await compare.getByRole("table").getByRole("button", { name: "56" }).click();
  await app.expectSelected(56);
  await compare.getByRole("button", { name: "Step through" }).click();
  const queue = page.getByRole("group", { name: "Review queue" });
  await expect(queue).toContainText(/Keep mine\s*Plane 2.*Take theirs: truth.csv\s*Plane 1/);
  await app.press(",", ".", "1");
  await expect(queue).toContainText("1 to settle");
  await app.press(".");
  await expect(compare).toContainText(/0.63% 1 of .*All settled/);

  await app.drop(table(flawed, "flawed.csv"));
  await expect(app.title).toHaveText("flawed");
  await app.press("r");
  await expect(page.getByText(/% error/)).toBeVisible();
  expect((await app.saved()).reference).toEqual(flawed.labels);
});

test.describe("with thumbnails", () => {
  test.use({ thumbnails: true });

  test("a folder of pairs is stepped through, marked and exported", async ({
    appWithoutMasks: app,
    page,
    folder,
    corner,
  }) => {
    await folder.write(
      ...corner.files,
      table(PLANES, "hall.csv", false),
      table(PLANES, "yard.csv"),
    );
    await app.button("Open a folder…").click();
    await app.pick(folder.name);
    await expect(app.dialog.getByText("hall.csv")).toBeVisible();
    await app.button("Choose").click();
    await app.ready();
    const pairs = page.getByRole("navigation", { name: "Pairs" }).getByRole("listitem");
    await expect(pairs).toHaveText([/corner\s*new/, /hall\s*new/, /yard\s*new/]);
    await expect
      .poll(() =>
        pairs
          .first()
          .locator("img")
          .evaluate((it) => it.naturalWidth),
      )
      .toBeGreaterThan(0);

    await app.press("d");
    await expect(pairs.nth(1)).toContainText("fitted");
    await app.ready();
    await app.press("Shift+R", "a");
    await expect(app.title).toHaveText("corner");
    await app.press("u");
    await expect(app.title).toHaveText("yard");
    await expect(pairs).toHaveText([/new/, /reviewed/, /new/]);
    const stored = parseProject({
      name: "hall",
      bytes: await readFile(join(folder.path, "hall.pairfit")),
    });
    expect(stored.status).toBe("reviewed");

    await page.reload();
    await expect(app.title).toHaveText("yard");
    const { bytes } = await app.download(/\.csv/, "Export all pairs…");
    expect(Object.keys(unzipSync(bytes))).toEqual(["corner.csv", "hall.csv", "yard.csv"]);

    await app.button("Export all pairs…").click();
    await app.button("Save to a folder…").click();
    await app.button("Export all").click();
    await expect(app.news).toContainText("Exported");
    await expect
      .poll(() => readdir(join(folder.path, "export-csv")).catch(() => []))
      .toContain("yard.csv");
  });
});

test("a batch's output opens as a folder, and one key finishes each pair", async ({
  app,
  page,
  folder,
}) => {
  await folder.write(table(PLANES, "hall.csv", false), table(PLANES, "yard.csv", false));
  await runCli(["batch", ".", "-o", "fitted"], folder.path);
  await app.press("Mod+Shift+o");
  await app.pick(folder.name, "fitted");
  await expect(app.dialog.getByText("hall.pairfit")).toBeVisible();
  await app.button("Choose").click();
  await app.ready();
  const pairs = page.getByRole("navigation", { name: "Pairs" }).getByRole("listitem");
  await expect(pairs).toHaveText([/hall\s*fitted/, /yard\s*fitted/]);

  await app.press("Shift+Enter");
  await expect(app.title).toHaveText("yard");
  await app.button("Reviewed, next").click();
  await expect(app.news).toContainText("Every pair in the folder is reviewed");
  await expect(pairs).toHaveText([/reviewed/, /reviewed/]);

  // An export arrives though the user goes on meanwhile.
  await app.intercept("**/api/jobs/exportFolder", async (route) => {
    await app.press("a");
    await expect(app.title).toHaveText("hall");
    await route.continue();
  });
  expect((await app.download(/\.csv/, "Export all pairs…")).name).toBe("fitted.zip");

  // No pair from elsewhere stands in for one that cannot be read.
  await folder.write({ name: "bad.csv", bytes: Buffer.from("no,numbers") });
  await app.press("Mod+Shift+o");
  await app.pick(folder.name);
  await expect(app.dialog.getByText("bad.csv")).toBeVisible();
  await app.button("Choose").click();
  await expect(app.alert).toContainText("bad.csv");
  await expect(app.stage).toBeHidden();

  // A folder that is dropped on a browser leads to the picker.
  const protocol = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder.path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await protocol.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  }
  await app.alert.getByRole("button", { name: "Open a folder…" }).click();
  await expect(app.dialog).toHaveAccessibleName("Choose a folder");
});
