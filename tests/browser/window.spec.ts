/** Small things that a day of curating needs of the window. */
import { expect, test } from "./support/fixtures.ts";
import { PLANES, relabelled, table } from "./support/scenes.ts";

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

test("at 900 × 600 with a folder open, every button of the bars can be reached", async ({
  app,
  page,
  folder,
}) => {
  await page.setViewportSize({ width: 900, height: 600 });
  await folder.write(table(PLANES));
  await app.button("Open a folder…").click();
  await app.pick(folder.name);
  await expect(app.dialog.getByText("scene.csv")).toBeVisible();
  await app.button("Choose").click();
  await app.ready();
  for (const [key, name] of [
    ["Mod+a", "Selection"],
    ["q", "Review queue"],
  ]) {
    await app.press(key);
    const bar = page.getByRole("group", { name, exact: true });
    await expect(bar).toBeVisible();
    const covered = await bar.getByRole("button").evaluateAll((buttons) =>
      buttons
        .filter((button) => {
          const { x, y, width, height } = button.getBoundingClientRect();
          return !button.contains(document.elementFromPoint(x + width - 4, y + height / 2));
        })
        .map((button) => button.ariaLabel ?? button.textContent),
    );
    expect(covered).toEqual([]);
  }
  expect((await app.stage.boundingBox()).width).toBeGreaterThan(480);
});
