/** `npm run screenshots`: makes the manual's pictures anew, from the demo scenes. */
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { App } from "./support/app.ts";
import { withWindow } from "./support/own-window.ts";

const FOLDER = join(import.meta.dirname, "../../docs/images");

/** Text is still crisp at this quality, and a picture takes about 200 kB. */
const JPEG_QUALITY = 76;

const viewport = { width: 1500, height: 700 };

async function openDemo(app: App, title: string) {
  await app.region("Demos").getByText(title).click();
  await app.legend.nth(1).waitFor();
}

async function shoot(app: App, name: string) {
  await app.idle();
  await app.photosShown();
  await app.masksShown();
  await app.nextFrame();
  await app.page.screenshot({ path: join(FOLDER, `${name}.jpg`), quality: JPEG_QUALITY });
}

await mkdir(FOLDER, { recursive: true });

await withWindow({ viewport, colorScheme: "dark" }, async (app) => {
  await openDemo(app, "Street corner");
  await app.structure("Plane 2").click();
  await app.button("Deselect").click();
  // A match on the poster, with its loupes.
  const { x, y, width, height } = await app.sheet(0);
  await app.page.mouse.move(x + 0.68 * width, y + 0.21 * height);
  await shoot(app, "planes");

  await app.press("x");
  await app.dialog.getByRole("radio", { name: "Hypergraph" }).check();
  await app.dialog.locator("figure").nth(1).waitFor();
  await shoot(app, "stages");
});

await withWindow({ viewport, colorScheme: "light" }, async (app) => {
  await openDemo(app, "Kitchen table");
  await app.page.getByRole("tab", { name: "Review" }).click();
  await app.press("q");
  await shoot(app, "review");

  await app.page.getByRole("tab", { name: "Structures" }).click();
  await app.button("Back to the start").click();
  await openDemo(app, "Painted crates");
  await shoot(app, "masks");
});
