/** `npm run screenshots`: makes the manual's pictures anew, from the demo scenes. */
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { App } from "./support/app.ts";
import { withWindow } from "./support/own-window.ts";

const FOLDER = join(import.meta.dirname, "../../docs/images");

/** Text is still crisp at this quality, and a picture takes under 200 kB. */
const JPEG_QUALITY = 82;

async function openDemo(app: App, title: string, structure: string) {
  await app.region("Demos").getByText(title).click();
  await app.structure(structure).waitFor();
}

async function shoot(app: App, name: string) {
  await app.idle();
  await app.photosShown();
  await app.nextFrame();
  await app.page.screenshot({ path: join(FOLDER, `${name}.jpg`), quality: JPEG_QUALITY });
}

await mkdir(FOLDER, { recursive: true });

await withWindow({ colorScheme: "dark", viewport: { width: 1500, height: 700 } }, async (app) => {
  await openDemo(app, "Street corner", "Plane 1");
  await app.structure("Plane 2").click();
  await app.press("Escape");
  await app.page.mouse.move(0, 0);
  await shoot(app, "planes");
});

await withWindow({ colorScheme: "light" }, async (app) => {
  await openDemo(app, "Kitchen table", "Object 1");
  await app.page.getByRole("tab", { name: "Review" }).click();
  await app.press("q");
  await shoot(app, "review");
});
