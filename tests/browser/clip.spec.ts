import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { decode } from "fast-png";
import { SMALL } from "../host/fixtures/clips.ts";
import { expect, test } from "./support/fixtures.ts";

/** The ten `movingFrames`, as VP9. */
const VIDEO = join(import.meta.dirname, "../fixtures/videos/two-things.webm");

test("part of a video becomes a clip, in which a new thing is carried to a reviewed frame, undone as one step, merged and exported", async ({
  app,
  page,
  folder,
}) => {
  await app.drop({ name: "not a video.mp4", bytes: Buffer.from("\0\0\0 ftypisom") });
  await expect(app.alert).toContainText('ffmpeg -i "not a video.mp4"');

  await folder.write({ name: "yard.webm", bytes: await readFile(VIDEO) });
  await app.press("Mod+o");
  await app.pick(folder.name, "yard.webm");
  await app.button("Open").click();
  await app.dialog.getByRole("spinbutton", { name: "First frame" }).fill("2");
  await app.dialog.getByRole("spinbutton", { name: "Step" }).fill("2");
  await expect(app.dialog).toContainText("5 frames of 64 × 36");
  await app.button("Open").click();
  const frame = app.region("Timeline").getByRole("slider");
  const lane = (name: string) => app.button(`Lane of ${name}`);
  await expect(lane("Object 1")).toBeVisible();
  await app.ready();

  await app.press("End", "a");
  await expect(frame).toHaveAttribute("aria-valuenow", "4");
  await expect(page.getByAltText("00008.jpg")).toBeVisible();
  await app.press("Shift+Enter");
  await expect(frame).toHaveAttribute("aria-valuenow", "5");
  await app.press("Home", "d");
  await expect(frame).toHaveAttribute("aria-valuenow", "2");

  // The blue thing lies still. Its matches make it a thing, with pixels of its own.
  const { x, y, width } = await app.sheet(0);
  await app.press("v");
  await app.drag(
    [-1, 1].map((side) => ({
      x: x + width * (0.8 + 0.07 * side),
      y: y + width * (0.3 + 0.08 * side),
    })),
  );
  await app.press("2");
  await expect(lane("Object 2")).toBeVisible();
  const exported = async () => {
    const files = unzipSync((await app.download(/DAVIS/)).bytes);
    const blue = Math.round(0.3 * SMALL.width) * SMALL.width + Math.round(0.8 * SMALL.width);
    return Object.entries(files).map(([name, bytes]) => `${name} ${decode(bytes).data[blue]}`);
  };
  expect(await exported()).toEqual([
    "00002.png 2",
    "00004.png 2",
    "00006.png 2",
    "00008.png 0",
    "00010.png 0",
  ]);

  await app.press("End", "Mod+z");
  await expect(lane("Object 2")).toBeHidden();
  await expect(frame).toHaveAttribute("aria-valuenow", "2");
  await app.press("Mod+Shift+z");
  await lane("Object 2").click();
  await app.press("F2");
  await page.keyboard.type("Ball");
  await app.press("Enter");
  await page.getByRole("combobox", { name: "Merge Ball with" }).selectOption("Object 1");
  await app.idle();

  await page.reload();
  await expect(app.region("Timeline").getByRole("button", { name: /^Lane of/ })).toHaveText([
    "Ball",
  ]);
  await app.ready();
  await expect(frame).toHaveAttribute("aria-valuenow", "2");
  expect((await exported()).slice(2, 4)).toEqual(["00006.png 1", "00008.png 0"]);
  await app.stage.hover();
  await app.press("Space");
  await expect(app.button("Play the clip")).toHaveAttribute("aria-pressed", "true");
  await page.getByAltText("00010.jpg").waitFor();
});
