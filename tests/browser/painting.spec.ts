/** Masks, the brush that corrects them, and regions to ignore. */
import { cellsOf } from "../../core/geometry/painting.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { pointOf } from "../../core/geometry/views.ts";
import { pointsToRows } from "../../core/points.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { expect, test } from "./support/fixtures.ts";

test("masks follow every tool, but are not worked out again for a name, nor once frozen", async ({
  app,
  corner,
  page,
}) => {
  let jobs = 0;
  page.on("request", (request) => (jobs += Number(request.url().endsWith("/jobs/masks"))));
  await app.open(corner.document, corner.files);
  const rows = rowsLabelled(corner.document.labels, 1);
  const middle = [0, 1].map(
    (axis) =>
      rows.reduce((sum, row) => sum + pointOf(corner.document.points, row, 0)[axis], 0) /
      rows.length,
  );
  const tint = async () => {
    await app.masksShown();
    return app.stage
      .locator(".masks")
      .first()
      .locator(".mask")
      .evaluateAll(
        (paths, [x, y]) => paths.find((path) => path.isPointInFill({ x, y }))?.getAttribute("fill"),
        middle,
      );
  };
  expect(await tint()).toBe("#e69f00");

  await app.structure("Plane 1").click();
  await app.press("F2");
  await page.keyboard.type("Wall\n");
  await app.button("Hide Wall").click();
  expect(await tint()).toBeUndefined();
  await app.button("Show Wall").click();
  await app.press("Shift+M");
  await expect(app.stage.locator(".mask")).toHaveCount(0);
  expect(jobs).toBe(1);

  await app.press("Shift+B", "2");
  const { x, y } = (await app.projection(0))(middle);
  await app.drag([-20, -10, 0, 10, 20].map((step) => ({ x: x + step, y })));
  expect(await tint()).toBe("#56b4e9");
  const { maskStrokes, labels } = await app.saved();
  expect(maskStrokes).toMatchObject([{ view: 0, label: 2, path: { length: 4 } }]);
  expect(maskStrokes[0].filled).not.toContain(null);
  expect(labels.filter((label, row) => label !== corner.document.labels[row])).toContain(2);
  await app.press("Shift+E");
  await app.drag([{ x, y }], "Alt");
  expect(await tint()).toBeUndefined();

  // A free digit starts a structure.
  await app.press("Shift+P", "9");
  for (const [right, down] of [
    [-30, -30],
    [30, -30],
    [90, 0],
    [0, 40],
  ])
    await app.drag([{ x: x + right, y: y + down }]);
  await app.press("Backspace", "Backspace");
  await app.drag([{ x, y: y + 40 }], "Shift");
  await app.press("Enter");
  await expect(app.structure("Plane 9")).toBeVisible();
  expect((await app.saved()).maskStrokes[2]).toMatchObject({ tool: "polygon", label: 9 });
  await app.button("Clear strokes").click();
  await app.press("Mod+z", "Mod+z", "Mod+z", "Mod+z");
  expect(await tint()).toBe("#e69f00");

  await app.press("Shift+N");
  await app.drag([{ x, y }]);
  const count = corner.document.structures.length;
  await expect(app.structure(`Plane ${count + 1}`)).toBeVisible();
  await app.press("Mod+z", "Shift+R");
  await expect(app.button("Freeze")).toHaveAttribute("aria-pressed", "true");
  await app.press("v", "Mod+a", "0");
  await app.press("Shift+M");
  expect(await tint()).toBe("#e69f00");

  const { width, height } = corner.document.photos[0];
  const shapes = [
    {
      label: "<b>Sky",
      points: [
        [0, 0],
        [width, height],
      ],
      shape_type: "rectangle",
    },
  ];
  const text = JSON.stringify({ shapes, imageWidth: width, imageHeight: height });
  await app.drop({ name: "sky.json", bytes: Buffer.from(text) });
  await expect(app.structure("<b>Sky")).toBeVisible();
  expect((await app.saved()).frozenMasks[0].runs).toEqual([count + 1, width * height]);
});

test("a region is painted or loaded, and left out of the next matching", async ({
  app,
  corner,
  folder,
}) => {
  const { width, height } = corner.document.photos[0];
  const pixels = new Uint8Array(width * height).map((_, at) => (at % width < width / 2 ? 255 : 0));
  const bytes = await encodeImage({ width, height, channels: 1, pixels }, "png");
  await folder.write({ name: "left.png", bytes }, corner.photos[0]);
  await app.open(corner.document, corner.files);
  await app.press("Shift+M", "o", "Shift+I");
  const toPage = await app.projection(1);
  await app.drag([toPage([100, 50]), toPage([300, 50])]);
  await app.drag([toPage([200, 50])], "Alt");
  await app.button("Same in both").click();
  await expect(app.stage.locator(".ignored")).toHaveCount(2);
  const cells = cellsOf((await app.saved()).ignored[0]);
  expect([120, 200, 280, 400].map((x) => cells[50 * width + x])).toEqual([1, 0, 1, 0]);
  await app.button("Clear").click();

  const load = async (name) => {
    await app.button("Load…").click();
    await app.pick(folder.name, name);
    await app.button("Choose").click();
    await app.button("First photo").click();
  };
  await load(corner.photos[0].name);
  await expect(app.alert).toContainText("corner1.png is not a mask");
  await load("left.png");
  await expect(app.stage.locator(".ignored")).toHaveCount(1);
  await app.news.getByRole("button", { name: "Match again" }).click();
  await expect(app.news).toContainText("Found");
  const xs = pointsToRows((await app.saved()).points).map(([x]) => x);
  expect(xs.length).toBeGreaterThan(30);
  expect(Math.min(...xs)).toBeGreaterThan(width / 2 - 1);
});
