/** Small things that a day of curating needs of the window. */
import { expect, test } from "./support/fixtures.ts";
import { PLANES, relabelled } from "./support/scenes.ts";

test("the Reference column has the numbers of the paired structures", async ({ app, page }) => {
  const reference = PLANES.labels.map((label) => [0, 7, 1, 2][label]);
  await app.open({ ...relabelled(PLANES, (label) => (label === 3 ? 0 : label)), reference });
  await app.press("t");
  const rows = page.getByRole("grid").getByRole("row");
  await page.getByRole("button", { name: "Reference" }).click();
  await page.getByRole("button", { name: "Reference" }).click();
  await expect(rows.nth(1)).toContainText(/Outlier.*unpaired 2/);
  await app.button("Show Plane 1 alone").click();
  await expect(rows.nth(1).getByRole("gridcell").nth(-2)).toHaveText("1");
});

test("a key reaches the list of structures, even with the sidebar shut", async ({ app }) => {
  await app.open(PLANES);
  await app.press("\\", "j");
  await expect(app.legend.first().getByRole("button").first()).toBeFocused();
  await app.press("ArrowDown", "Enter");
  await app.expectSelected(45);
  await app.press("j");
  await expect(app.stage).toBeFocused();
});
