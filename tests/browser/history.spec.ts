/** What lasts through changing pair and reloading. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { rowsLabelled } from "../../core/document/rows.ts";
import { parseProject } from "../../core/formats/project.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES, table } from "./support/scenes.ts";

test("steps outlast another pair and a reload, and lead back to the imported labels", async ({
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
  await app.button("Run again").click();
  await expect(app.region("Audit")).toContainText("0 findings");
  await app.click(deleted);
  await app.press("Delete");
  await goTo("d", "b");
  await goTo("a", "a");
  await app.press("Mod+z");
  expect((await stored("a.pairfit")).points).toEqual(PLANES.points);

  await page.reload();
  await app.ready();
  await app.press("Shift+Y");
  const steps = page.getByRole("list", { name: "Steps" }).getByRole("button");
  await expect(steps).toHaveText([/Delete 1 match/, /Accept/, /Assign label 2/, /Imported labels/]);
  await steps.first().click();
  expect((await stored("a.pairfit")).points.count).toBe(PLANES.points.count - 1);
  await app.button("Revert to the imported labels").click();
  const { points, labels, locked } = PLANES;
  expect(await stored("a.pairfit")).toMatchObject({ points, labels, locked });
  await expect(steps).toHaveCount(5);
});
