/** What lasts through changing pair and reloading. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { COLOURS } from "../../core/project/palette.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { parseProject } from "../../core/formats/project/project-file.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES, table } from "./support/scenes.ts";

test("names pass from pair to pair, and steps outlast both that and a reload", async ({
  app,
  folder,
  page,
}) => {
  await folder.write(table(PLANES, "a.csv"), table(PLANES, "b.csv"));
  const stored = async (name: string) => {
    await app.idle();
    return parseProject({ name, bytes: await readFile(join(folder.path, name)) });
  };
  const goTo = async (key: string, title: string) => {
    await app.press(key);
    await expect(app.title).toHaveText(title);
    await app.ready();
  };
  await app.press("Mod+Shift+o");
  await app.pick(folder.name);
  await expect(app.dialog.getByText("a.csv")).toBeVisible();
  await app.button("Choose").click();
  await app.ready();
  app.shown = PLANES;

  const [wrong, deleted] = rowsLabelled(PLANES.labels, 1);
  await app.click(wrong);
  await app.press("2", "Shift+A");
  await app.button("Keep").click();
  await expect(app.region("Audit")).toContainText("0 findings");
  await app.click(deleted);
  await app.press("Delete");
  await page.getByRole("tab", { name: "Structures" }).click();
  const name = async (structure: string, text: string) => {
    await app.structure(structure).click();
    await page.getByRole("textbox", { name: "Name" }).fill(text);
    await app.press("Enter", "Escape");
  };
  await name("Plane 1", "Roof");
  await goTo("d", "b");
  await name("Plane 1", "Wall");
  await app.structure("Plane 3").click();
  await page.getByRole("group", { name: "Names in this folder" }).getByText("Roof").click();
  expect((await stored("b.pairfit")).structures).toMatchObject([
    { name: "Wall", colour: COLOURS[3] },
    { name: null },
    { name: "Roof", colour: COLOURS[0] },
  ]);
  await page.getByLabel("Colour", { exact: true }).fill("#123456");
  await app.button("Recolour there too").click();
  await expect(app.news).toContainText("Recoloured Roof in 1 pair");
  expect((await stored("a.pairfit")).structures[0].colour).toBe("#123456");

  await goTo("a", "a");
  await app.press("Mod+z", "Mod+z", "Mod+z");
  expect((await stored("a.pairfit")).points).toEqual(PLANES.points);

  await page.reload();
  await app.ready();
  await app.press("Shift+Y");
  const steps = page.getByRole("list", { name: "Steps" }).getByRole("button");
  await expect(steps).toHaveText([
    /across the folder/,
    /Rename to Roof/,
    /Delete 1 match/,
    /Accept/,
    /Assign label 2/,
    /Imported labels/,
  ]);
  await steps.first().click();
  expect((await stored("a.pairfit")).points.count).toBe(PLANES.points.count - 1);
  await app.button("Revert to the imported labels").click();
  const { points, labels, locked } = PLANES;
  expect(await stored("a.pairfit")).toMatchObject({ points, labels, locked });
  await expect(steps).toHaveCount(7);
});
