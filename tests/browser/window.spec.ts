/** Small things that a day of curating needs of the window. */
import { defaultColour } from "../../core/project/palette.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES, project, relabelled, table } from "./support/scenes.ts";

test("the Reference column has the paired numbers, and a key reaches the list in a shut sidebar", async ({
  app,
  page,
}) => {
  const reference = PLANES.labels.map((label) => [0, 7, 1, 2][label]);
  await app.open({ ...relabelled(PLANES, (label) => (label === 3 ? 0 : label)), reference });
  await app.press("t");
  const rows = page.getByRole("grid").getByRole("row");
  await page.getByRole("button", { name: "Reference" }).click();
  await page.getByRole("button", { name: "Reference" }).click();
  await expect(rows.nth(1)).toContainText(/Outlier.*unpaired 2/);
  await app.button("Show Plane 1 alone").click();
  await expect(rows.nth(1).getByRole("gridcell").nth(-2)).toHaveText("1");

  await app.command("show all");
  await app.press("\\", "j");
  await expect(app.legend.first().getByRole("button").first()).toBeFocused();
  await app.press("ArrowDown", "Enter");
  await app.expectSelected(45);
  await app.press("j");
  await expect(app.stage).toBeFocused();
});

test("at 900 × 600 the overview puts first what needs attention, and no button is out of reach", async ({
  app,
  page,
  folder,
}) => {
  await page.setViewportSize({ width: 900, height: 600 });
  const doubting = (count) => ({
    ...PLANES,
    labelSource: "fit",
    status: "fitted",
    doubt: PLANES.doubt.slice().fill(0.5, 0, count),
  });
  await folder.write(
    project(doubting(2), "a.pairfit"),
    project({ ...doubting(50), status: "reviewed" }, "b.pairfit"),
    project(doubting(9), "c.pairfit"),
    table(PLANES, "d.csv", false),
    { name: "e.csv", bytes: "?" },
  );
  await app.button("Open a folder…").click();
  await app.pick(folder.name);
  await expect(app.dialog.getByText("d.csv")).toBeVisible();
  await app.button("Choose").click();
  await app.ready();
  await app.press("Shift+O");
  const cards = app.dialog.getByRole("listitem");
  await expect(cards).toHaveText([
    /e new.*e\.csv/,
    /c fitted.*3 structures, 9 of 159/,
    /a fitted/,
    /d new.*Not labelled/,
    /b reviewed/,
  ]);
  await expect(cards.first().getByRole("button")).toBeFocused();
  await expect(cards.nth(1).locator(`path[stroke="${defaultColour(3)}"]`)).toHaveAttribute(
    "d",
    /^(M[^M]+){30}$/,
  );

  await cards.nth(1).click();
  await expect(app.title).toHaveText("c");
  await app.press("Mod+a", "k", "Shift+O");
  await expect(cards.nth(2)).toHaveText(/c edited.* 0 of 159/);
  await app.press("Escape");
  await expect(app.dialog).toBeHidden();
  await app.press("Mod+z");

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
