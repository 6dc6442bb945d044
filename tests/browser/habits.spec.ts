import axe from "axe-core";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "./support/fixtures.ts";
import { lockedRows } from "./support/places.ts";
import { PLANES } from "./support/scenes.ts";

test("the menu, the palette and the keys run the same actions", async ({ app, page }) => {
  await expect(page.getByRole("heading", { name: "Drop two photos of one scene" })).toBeVisible();
  await app.open(PLANES);
  const outlines = app.stage.locator("path.outline");
  await app.button("Menu").press("Enter");
  await expect(page.getByRole("menuitem", { name: "File", exact: true })).toBeFocused();
  await app.press("ArrowDown", "ArrowDown", "ArrowRight");
  await page.getByRole("menuitemcheckbox", { name: "Outlines", checked: true }).click();
  await expect(outlines).toHaveCount(0);
  await app.command("outl");
  await expect(outlines).toHaveCount(6);
  await app.command("tab");
  await expect(app.button("Table")).toHaveAttribute("aria-pressed", "true");
  await app.press("o");
  await page.reload();
  await expect(app.structure("Plane 1")).toBeVisible();
  await expect(outlines).toHaveCount(0);
});

test.describe("on macOS", () => {
  test.use({ ownPage: { userAgent: "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)" } });

  test("Cmd takes the place of Ctrl", async ({ app }) => {
    await app.open(PLANES);
    await app.press("Meta+a", "0", "Control+z");
    expect((await app.saved()).structures).toEqual([]);
    await app.press("Meta+z");
    expect(await app.saved()).toEqual(PLANES);
    await expect(app.button("Redo")).toHaveAttribute("data-key", "⌘⇧Z");
  });
});

test("docs/shortcuts.md lists what the shortcut sheet does", async ({ app }) => {
  test.skip(process.platform === "darwin", "The page gives the keys of Windows and Linux");
  await app.press("?");
  await expect(app.dialog.locator("section").first()).toBeVisible();
  const sections = await app.dialog.locator("section").evaluateAll((all) =>
    all.map((section) => {
      const lines = [...section.querySelectorAll("dl > div")].map((line) => {
        const keys = [...line.querySelectorAll("kbd")].map((key) => `\`${key.textContent}\``);
        return `| ${line.querySelector("dt").textContent} | ${keys.join(", ")} |\n`;
      });
      return `## ${section.querySelector("h3").textContent}\n\n| Action | Keys |\n| --- | --- |\n${lines.join("")}`;
    }),
  );
  const page = await readFile(join(import.meta.dirname, "../../docs/shortcuts.md"), "utf8");
  expect(page.slice(page.indexOf("## "))).toBe(sections.join("\n"));
});

test("no letter deletes anything", async ({ app }) => {
  await app.open(PLANES);
  await app.structure("Plane 3").click();
  for (const letter of "abcdefghijklmnopqrstuvwxyz") {
    await app.press(letter);
    await app.idle();
    if (await app.dialog.isVisible()) await app.press("Escape");
  }
  const { points, labels } = await app.saved();
  expect(points).toEqual(PLANES.points);
  // Letters may relabel some matches. A lost structure would take 30 inliers.
  expect(labels.filter(Boolean).length).toBeGreaterThan(PLANES.labels.filter(Boolean).length - 30);
});

test("matches are relabelled and saved with the keyboard alone", async ({ app, page, folder }) => {
  await app.open(PLANES);
  const tabTo = async (target) => {
    while (!(await target.evaluate((it) => it === document.activeElement))) await app.press("Tab");
  };
  await app.press("t");
  await tabTo(page.getByRole("grid"));
  await app.press("ArrowDown", "ArrowDown", "Shift+ArrowDown", "5");
  const saved = await app.saved();
  expect(lockedRows(saved)).toEqual([1, 2]);
  expect(saved.structures.at(-1).label).toBe(5);

  await app.press("Mod+s");
  await expect(app.button("Save")).toBeEnabled();
  await app.dialog.getByLabel("Name", { exact: true }).fill(`${folder.name}.pairfit`);
  await app.press("Enter");
  await expect(app.button("Saved")).toBeVisible();
});

test("both themes fit 1024 × 640, with nothing over the photos, and no serious accessibility fault", async ({
  app,
  page,
  corner,
}) => {
  await page.setViewportSize({ width: 1024, height: 640 });
  await page.evaluate(axe.source);
  /** Only contrast depends on the theme. Behind a dialog all is as it was checked before. */
  const check = async (part = "html") => {
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      const only = colorScheme === "dark" && { runOnly: ["color-contrast"] };
      const { violations } = await page.evaluate(
        ([part, only]) => window.axe.run(part, { resultTypes: ["violations"], ...only }),
        [part, only],
      );
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect
        .soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)))
        .toEqual([]);
    }
    expect(
      await page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight]),
    ).toEqual([1024, 640]);
  };
  await check();
  await app.open(corner.document, corner.files);
  const stage = await app.stage.boundingBox();
  await app.structure("Plane 1").click();
  const bar = await page.getByRole("group", { name: "Selection" }).boundingBox();
  expect(bar.y + bar.height).toBeLessThanOrEqual(stage.y);
  expect(await app.stage.boundingBox()).toEqual(stage);
  await expect(app.region("Tools").getByRole("button").last()).toBeInViewport({ ratio: 1 });
  await expect(app.button("Export")).toBeInViewport({ ratio: 1 });
  await app.press("t");
  await check();
  await app.press("Shift+A", "q");
  await check();
  for (const opener of ["Mod+o", "Mod+k", "?", "Mod+e", "Mod+,", app.button("Layers")]) {
    await (typeof opener === "string" ? app.press(opener) : opener.click());
    await expect(app.dialog).toBeInViewport({ ratio: 1 });
    await check("[role=dialog]");
    await app.press("Escape");
  }
  for (const theme of ["light", "dark"]) {
    await app.command(`${theme} theme`);
    await expect(page.locator("html")).toHaveCSS("color-scheme", theme);
  }
});
