/** What lasts through matching and fitting again. */
import { rowsLabelled } from "../../core/project/rows.ts";
import { expect, test } from "./support/fixtures.ts";
import { project } from "./support/scenes.ts";

test("names outlast another model and new matches, and a selection stays with its row", async ({
  appWithoutMasks: app,
  corner,
}) => {
  const structures = corner.document.structures.map((it) => ({ ...it, name: `Side ${it.label}` }));
  const document = { ...corner.document, structures, labelSource: "fit", status: "fitted" };
  await app.open(document, [project(document), ...corner.photos]);
  const [largest, second] = structures
    .toSorted((a, b) => size(b) - size(a))
    .map(({ name }) => name);
  function size({ label }) {
    return rowsLabelled(document.labels, label).length;
  }

  for (const model of ["Moving objects", "Planes"]) {
    await app.page.getByRole("radio", { name: model }).click();
    await expect(app.button("Undo")).toHaveAttribute("data-tip", new RegExp(model, "i"));
  }
  await expect(app.structure(largest)).toBeVisible();
  await expect(app.structure(second)).toBeVisible();

  // A locked match moves to the top, so the count stays and the rows shift.
  await app.click(rowsLabelled(document.labels, 1).at(-1));
  await app.press("k");
  await app.command("match again");
  await expect(app.button("Undo")).toHaveAttribute("data-tip", /Match again/);
  await app.expectSelected(1);
  await app.press("0");
  expect((await app.saved()).labels[0]).toBe(0);
  await expect(app.structure(largest)).toBeVisible();
  await expect(app.structure(second)).toBeVisible();
});
