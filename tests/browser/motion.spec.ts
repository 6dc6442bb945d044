/** The camera's motion, the 3D view and pictures. */
import { unzipSync } from "fflate";
import { readFile } from "node:fs/promises";
import { rowsLabelled } from "../../core/project/rows.ts";
import { expect, test } from "./support/fixtures.ts";
import { PLANES } from "./support/scenes.ts";

test("a focal length gives motion that follows edits, a 3D view that shares the selection, and pictures", async ({
  appWithoutMasks: app,
  corner,
  page,
}) => {
  const scripts: string[] = [];
  page.on(
    "request",
    (request) => request.resourceType() === "script" && scripts.push(request.url()),
  );
  await app.open(corner.document, corner.files);
  const field = page.getByLabel("Focal length in pixels");
  await field.fill("35 mm");
  await app.press("Enter");
  await expect(app.alert).toContainText("a number of pixels");
  await app.alert.getByRole("button", { name: "Dismiss" }).click();
  await field.fill("538");
  await app.press("Enter");
  await expect(app.region("Camera")).toContainText(/The camera rotated [\d.]+° left.*moved right/);
  expect((await app.saved()).focal).toEqual([538, 538]);

  // The first two planes are the fronts of a building, which meet at a right angle.
  await app.structure("Plane 1").click();
  const motion = page.getByRole("group", { name: "Motion" });
  await expect(motion).toContainText(/To Plane 2\s*(8[789]|9[012])\.\d°/);

  const arrival = page.waitForEvent("download");
  await app.button("Front").click();
  const files = unzipSync(await readFile(await (await arrival).path()));
  expect(Object.keys(files)).toEqual([
    "corner-Plane 1.front.png",
    "corner-Plane 1.front.matrix.json",
  ]);

  expect(scripts).toEqual([]);
  await app.press("Escape", "Shift+V");
  const space = page.getByRole("application", { name: "Matches in space" });
  const [canvas, refusal] = [space.locator("canvas"), page.getByText("needs WebGL")];
  await expect(space.getByText("Camera 2").or(refusal)).toBeVisible();
  expect(scripts).toHaveLength(1);
  // The browser is asked, so that a view which wrongly gives up fails.
  const hasWebGl = await page.evaluate(
    () => !!document.createElement("canvas").getContext("webgl2"),
  );
  await expect(refusal).toBeVisible({ visible: !hasWebGl });
  test.skip(!hasWebGl, "This browser has no WebGL, and the view says so");

  /** The places on the page of the pixels of one colour. */
  const placesOf = (colour: number[]) =>
    canvas.evaluate((drawn: HTMLCanvasElement, colour) => {
      const { width, height, left, top } = drawn.getBoundingClientRect();
      const copy = new OffscreenCanvas(drawn.width, drawn.height).getContext("2d")!;
      copy.drawImage(drawn, 0, 0);
      const { data } = copy.getImageData(0, 0, drawn.width, drawn.height);
      const places = [];
      for (let at = 0; at < data.length / 4; at++) {
        if (colour.some((value, channel) => data[4 * at + channel] !== value)) continue;
        places.push({
          x: left + (at % drawn.width) * (width / drawn.width),
          y: top + (at / data.length) * 4 * height,
        });
      }
      return places;
    }, colour);
  const [BLUE, WHITE] = [
    [0x56, 0xb4, 0xe9],
    [255, 255, 255],
  ];

  await expect(page.getByRole("radio", { name: "Photo", exact: true })).toBeChecked();
  await expect.poll(() => placesOf(BLUE)).toEqual([]);
  await page.getByRole("radio", { name: "Structures" }).check();
  await expect.poll(() => placesOf(BLUE)).not.toEqual([]);
  expect(await placesOf(WHITE)).toEqual([]);
  await app.drag([(await placesOf(BLUE)).at(-1)]);
  await app.expectSelected(1);
  await expect(page.getByLabel("Name")).toHaveAttribute("placeholder", "Plane 2");
  const box = (await canvas.boundingBox())!;
  await app.drag(
    [
      { x: box.x + 5, y: box.y + 40 },
      { x: box.x + box.width - 5, y: box.y + box.height - 5 },
    ],
    "Alt",
  );
  await app.expectSelected(0);

  await app.structure("Plane 2").click();
  await app.expectSelected(rowsLabelled(corner.document.labels, 2).length);
  await expect.poll(async () => (await placesOf(WHITE)).length).toBeGreaterThan(100);
  await app.press("0");
  await expect.poll(() => placesOf(BLUE)).toEqual([]);
  await app.structure("Plane 1").click();
  await expect(motion).toContainText("To Plane 3");
  await expect(motion).not.toContainText("To Plane 2");

  await canvas.evaluate((drawn: HTMLCanvasElement) =>
    drawn.getContext("webgl2")!.getExtension("WEBGL_lose_context")!.loseContext(),
  );
  await expect(refusal).toBeVisible();
  await expect(app.region("3D view")).toBeHidden();

  // Bare matches give no focal length, and so no depth.
  await app.open(PLANES);
  await expect(app.title).toHaveText("scene");
  await app.press("Shift+V");
  await expect(app.news).toContainText("The 3D view needs the focal length");
  await expect(app.region("3D view")).toBeHidden();
});
