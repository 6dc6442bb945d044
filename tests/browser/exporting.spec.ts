/** The export dialog, and the figure as seen. */
import { readdir, readFile } from "node:fs/promises";
import { decodePhoto } from "../../host/images/decode.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES } from "./support/scenes.ts";

const pixelsOf = async (bytes, options = {}) =>
  (await decodePhoto({ name: "f.png", bytes }, options)).image;

/** The mean difference of two parts of pictures, in levels of 255, at a size that hides rounding. */
async function difference(...parts) {
  const [a, b] = await Promise.all(
    parts.map(([bytes, region]) => pixelsOf(bytes, { region, longestSide: 120 })),
  );
  const length = Math.min(a.pixels.length, b.pixels.length);
  expect(a.width).toBe(b.width);
  return (
    a.pixels
      .subarray(0, length)
      .reduce((sum, value, at) => sum + Math.abs(value - b.pixels[at]), 0) / length
  );
}

test("a figure is what the window shows, as a PNG, as an SVG and on the clipboard", async ({
  app,
  corner,
  page,
}) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open(corner.document, corner.files);
  await app.structure("Plane 1").click();
  await app.button("Hide Plane 2").click();
  await app.button("Deselect").click();
  await app.press("y", "+", "+", "+", "w", "w", "w");
  await app.masksShown();
  await app.photosShown();
  await page.mouse.move(0, 0);
  const panes = [];
  for (const pane of await page.locator(".pane").all()) {
    panes.push({ ...(await pane.boundingBox()), screen: await pane.screenshot() });
  }

  await app.press("Mod+e");
  await app.dialog.getByRole("radio", { name: /Figure \(PNG/ }).check();
  await expect(app.dialog.getByRole("img", { name: "Preview of the figure" })).toBeVisible();
  await app.dialog.getByRole("radio", { name: "Small" }).check();
  await app.button("Copy").click();
  await expect(app.button("Copied")).toBeVisible();
  const copied = await page.evaluate(async () => {
    const reader = new FileReader();
    reader.readAsDataURL(await (await navigator.clipboard.read())[0].getType("image/png"));
    await new Promise((resolve) => (reader.onload = resolve));
    return String(reader.result).split(",")[1];
  });
  const png = Buffer.from(copied, "base64");
  const { width, height } = await pixelsOf(png);
  expect(width).toBe(1200);
  const gap = 6;
  for (const [view, pane] of panes.entries()) {
    const [top, tall] = [view * (pane.height + gap), pane.height].map((it) =>
      Math.round((it * width) / pane.width),
    );
    expect(
      await difference([png, { left: 0, top, width, height: tall }], [pane.screen]),
    ).toBeLessThan(5);
  }

  await app.dialog.getByRole("radio", { name: /Figure \(SVG/ }).check();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    app.button("Download").click(),
  ]);
  const svg = await readFile(await download.path(), "utf8");
  expect(svg).toContain(">Plane 1 (");
  expect(svg).not.toContain("Plane 2");
  const viewer = await page.context().newPage();
  await viewer.setViewportSize({ width, height });
  await viewer.setContent(`<body style="margin:0">${svg.slice(svg.indexOf("<svg"))}`);
  expect(await difference([png], [await viewer.screenshot()])).toBeLessThan(1.5);
  await viewer.close();
});

test("the dialog tells what a format does with this pair, and Escape stops an export", async ({
  app,
  page,
  folder,
}) => {
  await app.open(PLANES);
  const controlPoints = async (...includes: RegExp[]) =>
    String((await app.download(/Hugin/, "Export", includes)).bytes).match(/^c /gm)!.length;
  expect(await controlPoints()).toBe(135);

  await app.press("Mod+e");
  const about = app.region("About the export");
  await expect(about).toContainText("no place for the pair's labels and models.");
  await app.dialog.getByRole("radio", { name: /NumPy/ }).check();
  await expect(about).toContainText("It holds all");
  const masks = app.dialog.getByRole("group", { name: "Masks" });
  await expect(masks.getByRole("radio", { disabled: true })).toHaveCount(3);
  await expect(about).not.toContainText("--");
  await expect(about).toContainText("masks need both photos");
  await app.press("Escape");
  expect(await controlPoints(/Include the 24 outliers/)).toBe(159);

  // The request is held back until the host has been told to cancel it, and then sent after all.
  await app.intercept("**/api/jobs/export", () => {}, { times: 1 });
  const held = page.waitForRequest("**/api/jobs/export");
  await app.press("Mod+e");
  await app.button("Save to a folder…").click();
  await app.pick(folder.name);
  await app.button("Save").click();
  const request = await held;
  await Promise.all([page.waitForResponse("**/api/cancel"), app.press("Escape")]);
  await expect(app.news).toContainText("The export was stopped.");
  const answer = await page.evaluate(
    async (body) => (await fetch("/api/jobs/export", { method: "POST", body })).text(),
    request.postData(),
  );
  expect(answer).toContain('"cancelled"');
  expect(await readdir(folder.path)).toEqual([]);
});
